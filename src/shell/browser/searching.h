/* The search page while it shows. Its field is an ordinary <input>, and its results follow what is typed
 * there. */
#pragma once

#include "shell/browser/session.h"
#include "shell/search/index.h"

typedef struct {
    Session *session;
    SearchIndex index;
    Timer timer;    /* results are shown again while the index grows */
    uint64_t visit; /* the last that has been given the keyboard */
} Searching;

/* `searching` is zeroed, and must not move afterwards. */
void searching_start(Searching *searching, Session *session);
/* The page's markup. */
void searching_write(Searching *searching, Page *page, Writer *out);
/* Call before each frame. */
void searching_follow(Searching *searching);
/* Call before the field gets an input. Returns whether the search page has a meaning of its own for it. */
bool searching_take(Searching *searching, const Input *input);
/* For scripts: if the page is waiting for its index, waits for that and shows the results. */
void searching_finish(Searching *searching);
