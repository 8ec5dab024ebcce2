/* What a visitor has changed in pages: choices, open <details>, the focus, and inner scrolling.
 *
 * A page is read afresh when it is zoomed, when its data changes and when the visitor comes back to it. These
 * outlast that by the identities of their elements. */
#pragma once

#include "base/geometry.h"
#include "base/limits.h"
#include "document/forms/identity.h"

enum { CHOICE_LABEL_BYTES = 48 };

typedef struct {
    Identity identity;
    uint64_t visit, document;
    bool is_on;
    bool is_answer;                 /* a choice that a form would send */
    bool is_for_way_back;           /* it outlasts leaving the page */
    char label[CHOICE_LABEL_BYTES]; /* of an answer */
} KeptState;

/* A zeroed one holds nothing. */
typedef struct {
    KeptState states[LIMIT_KEPT_TOGGLES];
    size_t state_count;
    Identity focused;
    bool is_focus_visible;
    bool is_filling_in; /* a visitor has begun a form on this page, and has not sent it */
    /* An answer that the page no longer offers, until the visitor has chosen again or has tried to send. */
    enum { LOSS_NONE, LOSS_UNTOLD, LOSS_TOLD } loss;
    char lost_label[CHOICE_LABEL_BYTES];
    struct {
        uint64_t area;
        Point scroll;
        float zoom;
    } scrolls[LIMIT_KEPT_SCROLLS];
    size_t scroll_count; /* of all that were ever kept; the oldest make room */
} Changes;

/* `visit` stands for a place in the history. */
void changes_forget_all(Changes *changes);
/* Keeps only what is there on the way back. */
void changes_leave_page(Changes *changes);
/* Leaves the scrolling. */
void changes_forget_states(Changes *changes, uint64_t visit);

/* Adds what the marks say of one document, before that goes. */
void changes_save(Changes *changes, const Marks *marks, DocumentSpan document, uint64_t visit);
/* Marks a document that has just been read. */
void changes_restore(Changes *changes, Marks *marks, DocumentSpan document, uint64_t visit);

void changes_keep_scroll(Changes *changes, uint64_t area, Point scroll, float zoom);
/* Gives the same place at the present `zoom`. False if the area has not been scrolled. */
bool changes_find_scroll(const Changes *changes, uint64_t area, float zoom, Point *scroll);
