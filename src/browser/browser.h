/* The browser: a page, its stage, its session and its search, put together, and the input that drives them.
 * It knows nothing of settings, sticks or slides. */
#pragma once

#include "base/input.h"
#include "browser/session.h"
#include "search/index.h"

typedef struct {
    Page page;
    Stage stage;
    Session session;
    SearchIndex search;
    Timer search_timer; /* results are shown again while the index grows */
} Browser;

/* What an input asks of the browser's owner. */
typedef enum { REQUEST_NONE, REQUEST_DONE, REQUEST_QUIT, REQUEST_NEXT, REQUEST_PREVIOUS } Request;

/* `browser` is zeroed but for its stage's first fields, and must not move afterwards. It shows nothing until
 * its view has a screen and its session has been restarted. */
void browser_start(Browser *browser, Engine *engine, Loop *loop);
void browser_close(Browser *browser);

Request browser_input(Browser *browser, const Input *input);

/* For scripts: if the search page is waiting for its index, waits for that and shows the results. */
void browser_finish_search(Browser *browser);
/* To the next slide, page or picture, as a swipe does. `direction` is 1 or -1. */
Request browser_turn(Browser *browser, int direction);
