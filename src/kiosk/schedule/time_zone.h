/* The zone in which schedules are read. It is the C library's, and so the whole process's. */
#pragma once

#include "sources/sets/path.h"

/* Finds a name such as "Europe/Berlin" in the system's database, whatever its letter case. */
bool time_zone_find(Slice name, Path zone);

/* Gives the machine's own zone, to return to later. Call it before there are threads: it makes sure that a
 * later change only replaces a variable, and does not move the environment under them. */
void time_zone_of_machine(Path zone);
void time_zone_use(const char *zone);

/* The Unix time at which the local clock shows what UTC's shows at `reading`. Both are in milliseconds. */
int64_t time_zone_unix_time(int64_t reading);
