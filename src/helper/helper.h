/* Placard's side of a helper: a confined process that does one request at a time. */
#pragma once

#include "base/diagnostics.h"
#include "helper/output.h"
#include "helper/protocol.h"

#include <sys/types.h>

/* What all helpers share. */
typedef struct {
    size_t memory_limit; /* 0 to follow the machine's memory */
    Diagnostics log;     /* for what concerns the machine, and no document */
    bool has_named_missing_walls;
} HelperRules;

typedef enum {
    HELPER_REPLIED,
    HELPER_MISSING,
    HELPER_CRASHED,
    HELPER_TOO_SLOW,
    HELPER_OUT_OF_MEMORY,
} HelperOutcome;

/* The owner sets the first two, and leaves the rest zero. */
typedef struct {
    const char *program; /* its file's name */
    HelperRules *rules;

    pid_t process; /* 0 while there is none */
    int socket;    /* readable when it has replied or ended */
    bool is_busy;
    int64_t deadline; /* by the steady clock, since a script's would never reach it */
    HelperOutput output;
} Helper;

size_t helper_memory_limit(HelperRules *rules);

/* Starts the process ahead of its first request. */
void helper_start(Helper *helper);
/* Only while it is not busy. Starts the process if need be, and does not wait. `input` stays the caller's.
 * Whatever goes wrong, it is busy afterwards, and helper_finish tells. */
void helper_ask(Helper *helper, const HelperRequest *request, int input, size_t output_size,
                int64_t milliseconds);
/* The same, with an output that starts as a copy of `papers`, for what does not fit a request. */
void helper_ask_with(Helper *helper, const HelperRequest *request, int input, Slice papers,
                     int64_t milliseconds);
/* Milliseconds until helper_finish would return at once, unless `socket` becomes readable before. */
int64_t helper_time_left(const Helper *helper);
/* Sleeps until a sign, the reply or the deadline. helper_time_left takes signs away too. */
void helper_await_sign(const Helper *helper);
/* Waits for the reply until the deadline. Only HELPER_REPLIED gives an output, for the caller to release. */
HelperOutcome helper_finish(Helper *helper, HelperReply *reply, HelperOutput *output);

/* Ends the process, whatever it is doing. The next request starts another. */
void helper_stop(Helper *helper);
/* After a fork: leaves the process to the parent. */
void helper_disown(Helper *helper);
