/* Which part of a magnified picture needs decoding again to be sharp. */
#pragma once

#include "shell/compositor/view.h"

/* False if the screen is as sharp as it can be. `wanted` has no pixels yet. */
bool close_up_is_wanted(const View *view, CloseUp *wanted);
