/* A small picture of a document's first screen.
 *
 * There is room for one page only, and the fonts belong to that one. So a thumbnail is made in a copy of the
 * process, which may throw both away, holds up no touch, and takes all its memory with it when it ends. */
#pragma once

#include "page/engine.h"

#include <sys/types.h>

typedef struct {
    pid_t process; /* 0 while none is being made */
    int ended;     /* a descriptor that is readable once it has ended */
    Decoded result;
    HelperBudget *budget;
} Thumbnail;

/* False if no process can be had. `size` is at most that of the page, THUMBNAIL_PAGE_WIDTH by its height. */
bool thumbnail_start(Thumbnail *thumbnail, Engine *engine, const char *path, Size size);
bool thumbnail_is_done(const Thumbnail *thumbnail);
/* Waits for it. */
Decoded thumbnail_finish(Thumbnail *thumbnail);
void thumbnail_abandon(Thumbnail *thumbnail);
