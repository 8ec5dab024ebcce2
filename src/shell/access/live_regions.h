/* The parts of a page whose changes are read out wherever the visitor is: aria-live, and the roles that imply
 * it. */
#pragma once

#include "shell/access/phrases.h"

typedef struct {
    size_t count;
    struct {
        NodeId node;
        uint64_t words;
    } list[LIMIT_LIVE_REGIONS];
} LiveRegions;

/* Says what has changed since the last call. With NULL for `speech` it only takes note. */
void live_regions_follow(LiveRegions *regions, const Page *page, Speech *speech);
