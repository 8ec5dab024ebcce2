/* Placard's side of a helper: a confined process that does one request at a time. */
#pragma once

#include "base/diagnostics.h"
#include "media/jobs/budget.h"
#include "media/jobs/output.h"
#include "media/jobs/protocol.h"
#include "media/jobs/retries.h"

#include <sys/types.h>

/* What all helpers share. */
typedef struct {
    size_t memory_limit; /* 0 to follow the machine's memory */
    Diagnostics log;     /* for what concerns the machine, and no document */
    bool has_named_sandbox_gaps;
    HelperBudget *budget; /* may be NULL; a limit of 0 follows from `memory_limit` */
    Retries *retries;     /* may be NULL */
} HelperRules;

typedef enum {
    HELPER_REPLIED,
    HELPER_MISSING,
    HELPER_CRASHED,
    HELPER_TOO_SLOW,
    HELPER_OUT_OF_MEMORY,
    HELPER_CROWDED_OUT, /* all helpers together took too much memory */
} HelperOutcome;

/* The owner sets the first three, and leaves the rest zero. */
typedef struct {
    const char *program; /* its file's name */
    HelperRules *rules;
    unsigned extra_shares; /* of the memory limit, for a program that gives itself more than one */

    pid_t process; /* 0 while there is none */
    int socket;    /* readable when it has replied or ended */
    bool is_busy;
    bool works_ahead; /* the screen does not need its answer yet */
    int64_t deadline; /* by the steady clock, since a script's would never reach it */
    HelperOutput output;
} Helper;

size_t helper_memory_limit(HelperRules *rules);

/* Of all helpers together. */
size_t helper_total_memory_limit(HelperRules *rules);
/* For its present request, and those that follow. Such a helper is the first to give way to others. */
void helper_set_ahead(Helper *helper, bool works_ahead);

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

/* These three are for a helper that takes turns in a way of its own. */
void helper_send_request(int socket, const HelperRequest *request, const int descriptors[2]);
/* Says once what the system does not offer. */
void helper_name_sandbox_gaps(HelperRules *rules, uint32_t sandbox);
/* Returns its status as waitpid gives it. One that is stuck on a pulled stick cannot die at once, and is not
 * waited for. */
int helper_end_process(Helper *helper);

/* Completes "cannot be shown: ". */
#define CROWDED_OUT_TEXT \
    "there is no memory for it beside what else is open, so it is tried again later; or raise --all-helpers-memory"
