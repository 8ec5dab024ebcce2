/* For `placard check`: what keeps a visitor from using a page without sight, or with a shaky hand. */
#pragma once

#include "document/page/page.h"

/* Reports the first of each kind, and how many there are. */
void check_access(Page *page, const Diagnostics *diagnostics);
