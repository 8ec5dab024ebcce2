/* What a visitor has changed in a page: ticks, open <details>, the focus, and inner scrolling.
 *
 * Zooming reads the page afresh, because its sheets depend on the size. These outlast that by naming each
 * element through its document and its place there. */
#pragma once

#include "base/geometry.h"
#include "style/marks.h"

/* The page's own document, or that of one of its frames. */
typedef struct {
    uint64_t key; /* another one for another file, or another version of it */
    NodeRange nodes;
} DocumentSpan;

typedef struct {
    uint64_t document;
    uint32_t offset;
} ElementKey;

/* A zeroed one holds nothing. */
typedef struct {
    ElementKey toggled[LIMIT_KEPT_TOGGLES], focused;
    size_t toggled_count;
    bool is_focus_visible;
    struct {
        uint64_t area;
        Point scroll;
        float zoom;
    } scrolls[LIMIT_KEPT_SCROLLS];
    size_t scroll_count; /* of all that were ever kept; the oldest make room */
} Changes;

void changes_forget(Changes *changes);
/* Leaves the scrolling. */
void changes_forget_states(Changes *changes);

/* Adds what the marks say of one document, before that goes. */
void changes_save(Changes *changes, const Marks *marks, DocumentSpan document);
/* Marks a document that has just been read. */
void changes_restore(const Changes *changes, Marks *marks, DocumentSpan document);

void changes_keep_scroll(Changes *changes, uint64_t area, Point scroll, float zoom);
/* Gives the same place at the present `zoom`. False if the area has not been scrolled. */
bool changes_find_scroll(const Changes *changes, uint64_t area, float zoom, Point *scroll);
