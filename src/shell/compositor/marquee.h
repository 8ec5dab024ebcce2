/* <marquee>: a scroller that scrolls by itself, and past its ends. */
#pragma once

#include "shell/compositor/view.h"

/* Returns whether one is in view and moving. */
bool marquee_advance(View *view);
