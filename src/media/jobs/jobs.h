/* The one queue of work for helpers: pictures to decode, questions about PDFs, conversions, and recordings to
 * look into. It owns their processes, which start on first use and end when long idle.
 *
 * A job stores its result in some cache when it finishes, so nobody is called back: whoever wants it sees
 * that the job has gone, and looks there. A screen never waits for a job. A script uses the same queue, and
 * sleeps in it instead of in the loop. */
#pragma once

#include "media/jobs/helper.h"
#include "platform/loop.h"

#include <stdatomic.h>

typedef struct Job Job;

typedef enum { JOB_FOR_SCREEN, JOB_AHEAD } JobUrgency;

typedef struct {
    const char *program; /* NULL for a kind that brings its own helpers */
    int most_helpers;
    unsigned extra_shares; /* see Helper */
    size_t usual_bytes;    /* that must be free before one is begun ahead */
    bool is_large;         /* one result may push the one before out of its cache, so each is painted first */
    /* Asks `job->helper`, or sets that. False if it cannot begin yet. */
    bool (*start)(Job *job);
    /* NULL for helper_time_left. */
    int64_t (*time_left)(Job *job);
    /* Takes the reply, and stores it. False if the job has to be done again. */
    bool (*finish)(Job *job);
} JobKind;

/* A document, as the one that has asked. */
typedef struct {
    JobUrgency urgency;
    unsigned unanswered;   /* questions that it had to go without; its owner clears this */
    uint64_t answers_seen; /* the queue's count at that time */
} Asker;

typedef struct {
    const JobKind *kind;
    void *service; /* for the kind's functions */
    uint64_t key;  /* the same for the same work */
    const void *details;
    size_t details_size;
    int company;        /* how many others of its kind may be under way when it begins */
    bool swells_helper; /* it leaves much memory in use there */
} JobOrder;

struct Job {
    Job *next;
    JobOrder order; /* with its own copy of the details */
    JobUrgency urgency;
    const Asker *asker;             /* may be NULL */
    bool is_question;               /* some document waits to be written again with its answer */
    Helper *helper;                 /* NULL while it waits its turn */
    int64_t started_at, not_before; /* by the steady clock */
};

typedef struct {
    Helper helper;
    Job *job; /* NULL while it is idle */
    Watch watch;
    bool is_swollen;      /* so it is ended at the first pause */
    int64_t spared_until; /* from that, since the one before it was ended so and then needed again */
    int64_t idle_since;   /* by the loop's clock; NEVER until that is noticed */
} Worker;

enum { JOB_WORKERS = 8 };

/* The owner sets the first three, and leaves the rest zero. It must not move afterwards. */
typedef struct {
    HelperRules *rules;
    bool waits;                     /* jobs_ask sleeps until the answer is there */
    const atomic_bool *should_stop; /* may be NULL; it ends such a sleep */

    uint64_t answers; /* counts the questions that have been answered or dropped */
    Job *first;
    Worker workers[JOB_WORKERS];
    Timer timer;
} JobQueue;

void jobs_close(JobQueue *queue);

/* Returns whether the job is done by now. If not, it waits its turn, and `asker`, which may be NULL, has to
 * go without. */
bool jobs_ask(JobQueue *queue, Asker *asker, JobOrder order);
/* For work that is worth doing only now. False if no helper is free for it. */
bool jobs_start_now(JobQueue *queue, JobUrgency urgency, JobOrder order);
/* NULL once it has finished. */
Job *jobs_find(const JobQueue *queue, uint64_t key);
void jobs_set_urgency(Job *job, JobUrgency urgency);
/* Drops what it has asked for, as far as that has not begun. */
void jobs_forget_asker(JobQueue *queue, const Asker *asker);

/* These two are the queue's turn in each frame. The first returns whether any has finished. */
bool jobs_finish_done(JobQueue *queue);
void jobs_start_waiting(JobQueue *queue);
/* Has the loop woken for what is under way, and ends helpers that have long been idle. */
void jobs_follow(JobQueue *queue, Loop *loop);
/* In place of that loop: sleeps until a job is done. False at once if none is under way. */
bool jobs_sleep(JobQueue *queue);
void jobs_wait_for_all(JobQueue *queue);

/* It has taken so long that others should not wait for it. */
bool job_is_slow(const Job *job);
bool jobs_have_helper(const JobQueue *queue, const char *program);
/* Whether some question is about to be answered. */
bool jobs_expect_answer(const JobQueue *queue);
