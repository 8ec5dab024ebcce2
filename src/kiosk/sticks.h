/* Finding the set that has appeared under --media. */
#pragma once

#include "base/limits.h"

/* The folder `media` itself if it holds documents, else its first stick. A stick that holds nothing but one
 * folder or one zip stands for that. `root` is left empty if there is none. */
void sticks_find_set(const char *media, char root[LIMIT_URL_BYTES]);
