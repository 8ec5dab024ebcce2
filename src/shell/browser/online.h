/* When pages from servers are shown. A page that a visitor asks for waits a moment for its server, and then
 * makes do with the copies that there are. A page that is showing is replaced only by a whole newer one.
 *
 *                online_open              after a moment
 *     any state --------------> OPENING -----------------> LOADING
 *                                  |  its files are there,    |
 *                                  v  or patience ends        |
 *     SETTLED <---------------> CHECKING <--------------------'
 *        the time to ask again ->   <- every answer has come
 */
#pragma once

#include "document/page/server_files.h"
#include "shell/browser/navigation.h"

typedef enum {
    ONLINE_SETTLED,  /* nothing is on its way */
    ONLINE_OPENING,  /* the old page stays, and can be used, until the wanted one is ready */
    ONLINE_LOADING,  /* the same, and a notice says so */
    ONLINE_CHECKING, /* the wanted page shows, and its files are being asked about */
} OnlineState;

/* What the last draft found. It holds until the server's answers are others than it saw. */
typedef struct {
    uint64_t changes;
    LoadStatus trouble;
    PageWait wait;
} Findings;

typedef struct {
    Navigation *navigation;
    int64_t check_interval; /* milliseconds; 0 is never */
    Callback on_new_set;    /* a newer zip has come, and nobody is touching the screen */

    OnlineState state;
    Location wanted; /* as it was asked for, before any redirect */
    HistoryEffect effect;
    Findings findings;
    int64_t since;         /* the visit began */
    int64_t patience_ends; /* from then on, copies will do */
    int64_t filled_at;     /* the page last took in files that it lacked */
    int64_t held_since;    /* a newer page has been held back for its files; else NEVER */
    bool awaits_form;      /* something newer has come, and waits until the visitor is done */
    int retry_delay;
    unsigned failed_openings;
    LoadStatus trouble; /* of the last visit whose answers have all come */
    LoadFault trouble_words;
    int cache_fault; /* an errno while the cache cannot be written */
    Timer tick, next_check, cache_retry;
    Watch answers;
} Online;

void online_start(Online *online, Navigation *navigation);

static inline bool online_is_opening(const Online *online) {
    return online->state == ONLINE_OPENING || online->state == ONLINE_LOADING;
}

void online_open(Online *online, const Location *location, HistoryEffect effect);
/* Call before a page is shown in any other way. */
void online_note_page(Online *online, const Location *asked);
/* Asks the server whether the page has changed. */
void online_check(Online *online);
/* Call before each frame. */
void online_follow(Online *online);

/* For scripts: sleeps in real time until the page has all its files or, for UNTIL_SETTLED, until a newer one
 * has come too. False if it could not be opened. */
typedef enum { UNTIL_COMPLETE, UNTIL_SETTLED } OnlineGoal;
bool online_wait(Online *online, OnlineGoal goal);
