/* The names in a set's folders, by their loose spelling. Each folder is listed once, so that a file with
 * thousands of misspelt or missing names costs no more than one that has them right. It does not notice
 * changes, so it serves for one reading only. */
#pragma once

#include "base/map.h"
#include "base/slice.h"

typedef struct {
    Arena memory;
    Map places; /* from a folder and a loose name to where the true name is in `memory` */
} Spellings;

/* `spellings` must not move afterwards. */
void spellings_open(Spellings *spellings, Arena memory);

/* False until spellings_end_folder, and if not all of its names have fitted. */
bool spellings_have_folder(const Spellings *spellings, Slice folder);
/* False when there is no room. */
bool spellings_add(Spellings *spellings, Slice folder, Slice name);
void spellings_end_folder(Spellings *spellings, Slice folder);

/* NULL if the folder has no such name. */
const char *spellings_find(const Spellings *spellings, Slice folder, Slice name);
