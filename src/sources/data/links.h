/* What a page says of its data, which has to be known before it can be filled and parsed. */
#pragma once

#include "base/limits.h"
#include "base/writer.h"

/* As the attributes were written, with references replaced. */
typedef struct {
    const char *at;
    Slice name, href, limit, refresh, sheet, days, turn, where;
} DataLink;

typedef struct {
    Slice language; /* of <html> */
    size_t count;   /* one more than the limit if there are too many */
    DataLink list[LIMIT_DATA_SOURCES + 1];
} DataLinks;

/* Without a tag nothing could be filled in, and that is quick to see. */
bool data_links_may_matter(Slice html);
void data_links_find(DataLinks *links, Slice html, Arena *memory);

/* Owners save a table in whatever format their program offers. Gives the paths, from `index` 0 on, that stand
 * for a table which is missing. False when there are no more. */
bool data_link_other_table(const char *path, int index, char other[LIMIT_URL_BYTES]);
