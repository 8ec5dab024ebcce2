/* The browser: a page, its stage, its session and its search, put together, and the input that drives them.
 * It knows nothing of settings, sticks or slides. */
#pragma once

#include "platform/input.h"
#include "shell/browser/searching.h"
#include "shell/browser/session.h"
#include "shell/search/index.h"

typedef struct {
    Stage stage;
    Ui ui;
    Session session;
    Searching searching;
} Browser;

/* What an input asks of the browser's owner. */
typedef enum { REQUEST_NONE, REQUEST_DONE, REQUEST_QUIT, REQUEST_NEXT, REQUEST_PREVIOUS } Request;

/* `browser` is zeroed but for its stage's first fields, and must not move afterwards. It shows nothing until
 * its view has a screen and its session has been restarted. False if there is no memory. */
bool browser_start(Browser *browser, Engine *engine, Loop *loop);
void browser_close(Browser *browser);

Request browser_input(Browser *browser, const Input *input);

static inline Page *browser_page(const Browser *browser) {
    return browser->stage.view.page;
}
/* To the next slide, page or picture, as a swipe does. `direction` is 1 or -1. */
Request browser_turn(Browser *browser, int direction);
