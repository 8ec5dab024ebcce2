/* What the helper's parts share: its one document, and its line to Placard. */
#pragma once

#include "helpers/script/journal.h"

#include <quickjs/quickjs.h>

typedef struct {
    JSContext *js;
    JSValue hooks; /* the functions of dom/hooks.js, by which C calls JavaScript */
    Nodes nodes;
    Journal journal;
    ScriptMemory *memory;
    Writer out; /* our turn so far */
    uint8_t sandbox_gaps;
    Arena work;            /* for one call at a time */
    int64_t task_began_at; /* in the processor's time */
    int64_t turn_began_at; /* by the clock */
} Host;

extern Host host;

/* Sleeps until it is our turn, which is valid until the next message is written. */
Slice host_await_turn(void);

/* `last` ends the turn. */
void host_end_turn(const Message *last);

/* Tells Placard why the scripts cannot go on. */
_Noreturn void host_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The result is the caller's. The arguments stay so. */
JSValue host_call(const char *hook, int count, JSValueConst *arguments);
