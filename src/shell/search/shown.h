/* The words that a document shows: with its template filled, and without what its styles hide. It is built
 * as far as its styles for that, in an engine of its own, which another thread can use. */
#pragma once

#include "document/page/page.h"

typedef struct {
    Engine *engine;
    Page *page;
} ShownReader;

typedef struct {
    Extract extract;
    /* How format_extract finds the same again. If `is_made_up`, it cannot. */
    HiddenText hidden;
    bool is_made_up;
    int64_t good_until; /* Unix time, or NEVER */
} ShownText;

/* Call in the thread that owns `like`. False if there is no memory, or the set cannot be listed. It is
 * closed either way. */
bool shown_open(ShownReader *reader, const Page *like);
void shown_close(ShownReader *reader);

/* The result lies in `memory`. What cannot be shown has no text. */
ShownText shown_read(ShownReader *reader, Pdfs *pdfs, const char *path, Arena memory);
