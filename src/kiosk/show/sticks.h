/* Finding the set that has appeared under --media. */
#pragma once

#include "base/limits.h"

#include <stdbool.h>

typedef struct {
    char root[LIMIT_URL_BYTES];    /* empty if there is no set */
    char wrapper[LIMIT_URL_BYTES]; /* the folder around a lone zip, whose placard.conf counts too; or empty */
} Stick;

/* The folder `media` itself if it holds documents, else its first stick. A stick that holds nothing but one
 * folder or one zip stands for that. */
Stick sticks_find_set(const char *media);

/* As if `folder` were a stick. It has no set if it holds only litter, settings and a readme. */
Stick sticks_find_in(const char *folder);

/* Gives the zip that a folder holds, if that is all but for its settings. */
bool sticks_find_lone_zip(const char *folder, Stick *stick);
