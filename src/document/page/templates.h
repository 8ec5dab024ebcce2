/* What a page keeps of its templates, to fill them again. */
#pragma once

#include "document/formats/format.h"
#include "document/page/lists.h"
#include "sources/data/links.h"
#include "sources/data/mustache.h"

/* The page's own document, or that of one of its frames. */
typedef struct Template {
    struct Template *next;
    Location location;
    Source source;
    Syntax syntax;
    bool is_view; /* see Markup */
    uint8_t frame;
    DataLinks links;
    PlainStretches stretches;
    Slice filled;      /* what it was last filled to */
    Arena filled_room; /* where that lies, unless it was the first time */
} Template;

/* Times are Unix time, in milliseconds. */
typedef struct {
    Template *templates; /* NULL if it has no data */
    int64_t filled_at;
    int64_t due;     /* when it is to be filled again, or NEVER */
    int64_t refresh; /* how often its servers are to be asked, or NEVER */
    bool uses_values;
    char complaint[200]; /* of a file that is missing or cannot be read; or empty */
    TurningLists lists;
} PageData;

/* How `complaint` starts. */
#define DATA_COMPLAINT "Cannot read "

/* Leaves the lists where they are. */
void page_data_reset(PageData *data);
