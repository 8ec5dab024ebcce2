/* For `check`: the names that a template's sources have, anywhere in them. */
#pragma once

#include "base/diagnostics.h"
#include "base/map.h"
#include "sources/data/datum.h"

typedef struct {
    Map seen; /* the names, and the places that have been checked */
    Datum *list;
    bool has_empty_list; /* of JSON's, whose members' names cannot be known */
} KnownNames;

void known_names_gather(KnownNames *names, const Datum *values, Arena *memory);
/* Reports a name that is none of them, with the nearest that is. */
void known_names_check(KnownNames *names, Slice name, Source *source, const Diagnostics *diagnostics);
