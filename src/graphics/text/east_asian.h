/* What Chinese, Japanese and Korean text does differently. */
#pragma once

#include "base/slice.h"

/* The family that a generic one stands for in this language, as in Chromium, or nothing. */
Slice east_asian_family(Slice generic, Slice language);

/* Whether two full-width marks share the blank half between them (CSS Text 4, 8.5). */
bool east_asian_closes_up(uint32_t first, uint32_t second);
