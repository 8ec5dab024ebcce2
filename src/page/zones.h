/* Frames that name a playlist or a folder, whose slides then take turns there. */
#pragma once

#include "page/page.h"

/* NULL unless what the frame names is that. `location` has passed set_find. */
Zone *zones_find(Page *page, const Frame *frame, uint64_t key, const Location *location,
                 const FileInfo *info);
/* Changes `location` to the slide whose turn it is, and reads that. Those that cannot be shown are passed
 * over. False if none is left. */
bool zones_read_slide(Page *page, Zone *zone, Location *location, Markup *markup);
/* The player of the zone's slide, if that is a clip; else NULL. */
Player *zones_player(const Page *page, const Zone *zone);
