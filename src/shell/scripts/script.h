/* The scripts of one document, and the helper that runs them. */
#pragma once

#include "document/scripting/channel.h"
#include "document/scripting/playing.h"
#include "document/scripting/requests.h"
#include "document/scripting/storage.h"
#include "document/scripting/timings.h"
#include "shell/compositor/stage.h"

typedef enum {
    SCRIPT_IDLE,
    SCRIPT_RUNNING,         /* it is the helper's turn */
    SCRIPT_AWAITS_RESPONSE, /* it has asked for something that it cannot go on without */
    SCRIPT_AWAITS_DIALOG,
    SCRIPT_STOPPED, /* the page stays as it is */
} ScriptState;

typedef struct Script Script;
typedef struct Scripts Scripts;

struct Script {
    Script *next;
    Scripts *all;
    View *view;    /* ask script_is_current first */
    uint64_t load; /* of the page that it belongs to */
    ScriptState state;
    ScriptChannel channel;
    Mirror mirror;
    Requests requests;
    SeenTimings timings;
    Playing playing;
    CanvasCopy *canvases;
    Writer news; /* for its next task */

    /* By the loop's clock. */
    int64_t started_at, task_began_at, due;
    int64_t deadline;       /* of its task, by the steady clock */
    unsigned tasks_at_once; /* that have begun at `task_began_at` */
    uint32_t awaited;       /* the request, in SCRIPT_AWAITS_RESPONSE */
    unsigned interests;
    bool has_loaded, has_thrown;
    bool is_half_shown;   /* its task has made edits, and is not over */
    size_t amount_before; /* that there was to see without it */

    /* What it was last told. */
    uint64_t viewport, scroll, page_serial, inputs;
    int64_t filled_at;
    uint32_t entry;    /* in the history; see HistoryEntry */
    uint64_t fragment; /* a hash */

    bool is_touched, has_typed;
    unsigned keys_waiting; /* for it to say whether they do what they would by themselves */
    Point tap;             /* the last, on the page */
};

/* What only a browser can do. Each function may be NULL. */
typedef struct {
    /* False if it is no message for the owner. */
    bool (*obey)(void *owner, Script *script, const Message *message);
    void (*write_news)(void *owner, Script *script);
    void *owner;
} ScriptHost;

/* A page whose scripts had to be stopped starts again ever more slowly. */
typedef struct {
    uint64_t page;
    int64_t delay, at;
} ScriptFailure;

struct Scripts {
    Stage *stage;
    ScriptHost host;
    Script *first;
    Storage storage;
    Timer timer, save_timer;
    Watch watch;     /* of an epoll set with every helper's socket */
    uint64_t inputs; /* counts a visitor's */
    ScriptFailure failures[LIMIT_SCRIPTED_PAGES];
    int64_t log_debt, leap_debt; /* see script_may */
    Script *touched;             /* that the finger is on, or NULL */
    int64_t finger;
    bool has_finger; /* anywhere */
};

/* Whatever it asks of the browser may replace its page. */
static inline bool script_is_current(const Script *script) {
    return script->view && script->view->page && script->view->page->scripts.load == script->load;
}

static inline int64_t script_now(const Script *script) {
    return script->all->stage->views.loop->now;
}

/* Allows `burst` of something at once, and then one in each `interval`. */
bool script_may(const Script *script, int64_t *debt, int burst, int64_t interval);

void script_tell(Script *script, const Message *message);

/* Hands the turn back with this. */
void script_answer(Script *script, const Message *answer);
void script_end_turn(Script *script, const Writer *turn);

/* `url` may be empty for the page itself. */
void script_report(Script *script, Severity severity, Slice url, unsigned line, unsigned column, Slice text);

/* Ends its helper. */
void script_stop(Script *script);

/* The same, after a fault that has been reported. The page starts again later. */
void script_fail(Script *script, Slice cause);

/* When loading is over, for better or worse: a page must not be worse off for its scripts. */
void script_judge_load(Script *script);
