/* Jobs stand in one list, oldest first, whether they wait or are under way. One that is under way has a
 * worker. Few run at once, but one that turns out to be slow stops counting, so a bad file holds up no other.
 */
#include "media/jobs/jobs.h"

#include "platform/clock.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

/* In milliseconds. */
enum {
    SLOW_AFTER = 1000,
    IDLE_AFTER = 30000,
    SWOLLEN_IDLE_AFTER = 300,
    PAUSE_AFTER_CROWDING = 1000,
    STOP_CHECK = 50
};
/* A menu of a thousand PDFs gets its titles in several rounds. */
enum { MOST_WAITING = 64 };

#define FOR_EACH_WORKER(queue, worker) \
    for (Worker *worker = (queue)->workers; worker < (queue)->workers + JOB_WORKERS; worker++)

static int64_t steady_time(void) {
    return clock_read(CLOCK_MONOTONIC);
}

bool job_is_slow(const Job *job) {
    return job->helper && steady_time() >= job->started_at + SLOW_AFTER;
}

Job *jobs_find(const JobQueue *queue, uint64_t key) {
    Job *job = queue->first;
    while (job && job->order.key != key)
        job = job->next;
    return job;
}

static Job *add_job(JobQueue *queue, JobUrgency urgency, JobOrder order) {
    Job **end = &queue->first;
    int waiting = 0;
    for (; *end; end = &(*end)->next)
        waiting += (*end)->order.kind == order.kind;
    Job *job = waiting < MOST_WAITING ? malloc(sizeof *job + order.details_size) : NULL;
    if (!job)
        return NULL;
    order.details = memcpy(job + 1, order.details, order.details_size);
    *job = (Job){.order = order, .urgency = urgency};
    return *end = job;
}

static void remove_job(JobQueue *queue, Job *job) {
    Job **link = &queue->first;
    while (*link != job)
        link = &(*link)->next;
    *link = job->next;
    queue->answers += job->is_question;
    free(job);
}

static void release_worker(Worker *worker) {
    worker->is_swollen |= worker->job->order.swells_helper;
    worker->job->helper = NULL;
    worker->job = NULL;
    worker->watch.descriptor = -1;
    worker->idle_since = NEVER;
}

static void cancel(JobQueue *queue, Worker *worker) {
    Job *job = worker->job;
    helper_stop(&worker->helper);
    release_worker(worker);
    remove_job(queue, job);
}

void jobs_close(JobQueue *queue) {
    FOR_EACH_WORKER(queue, worker)
    helper_stop(&worker->helper);
    while (queue->first)
        remove_job(queue, queue->first);
}

/* One whose process is there already, if possible. NULL while enough of the kind are under way. */
static Worker *find_worker(JobQueue *queue, JobOrder order, JobUrgency urgency) {
    Worker *found = NULL, *needless = NULL;
    int busy = 0, quick = 0;
    FOR_EACH_WORKER(queue, worker) {
        const Job *job = worker->job;
        if (job && job->order.kind == order.kind) {
            busy++;
            quick += !job_is_slow(job);
            needless = job->urgency == JOB_AHEAD ? worker : needless;
        }
        bool is_warm = worker->helper.process && worker->helper.program == order.kind->program;
        if (!job && (is_warm ? !found || !found->helper.process : !found && !worker->helper.process))
            found = worker;
    }
    if (quick > order.company)
        return NULL;
    if (busy < order.kind->most_helpers && busy <= order.company + 1)
        return found;
    /* All are slow. Work that the screen no longer needs gives way, unless it is the kind's only work. */
    if (quick || !needless || urgency != JOB_FOR_SCREEN || order.kind->most_helpers == 1)
        return NULL;
    cancel(queue, needless);
    return needless;
}

static bool start_job(JobQueue *queue, Worker *worker, Job *job) {
    const JobKind *kind = job->order.kind;
    if (!worker->helper.process)
        worker->helper =
            (Helper){.program = kind->program, .rules = queue->rules, .extra_shares = kind->extra_shares};
    worker->helper.works_ahead = job->urgency == JOB_AHEAD;
    job->helper = kind->program ? &worker->helper : NULL;
    job->started_at = steady_time();
    if (!kind->start(job)) {
        job->helper = NULL;
        return false;
    }
    worker->job = job;
    return true;
}

static bool has_room_for(JobQueue *queue, const JobKind *kind, JobUrgency urgency) {
    return urgency == JOB_FOR_SCREEN || !kind->usual_bytes ||
           budget_has_room(queue->rules->budget, kind->usual_bytes);
}

bool jobs_start_now(JobQueue *queue, JobUrgency urgency, JobOrder order) {
    Worker *worker = find_worker(queue, order, urgency);
    Job *job = worker ? add_job(queue, urgency, order) : NULL;
    if (job && start_job(queue, worker, job))
        return true;
    if (job)
        remove_job(queue, job);
    return false;
}

/* Starting one may cancel another, so the search begins afresh each time. */
static bool start_next(JobQueue *queue, JobUrgency urgency) {
    for (Job *job = queue->first; job; job = job->next) {
        if (job->helper || job->urgency != urgency || steady_time() < job->not_before)
            continue;
        Worker *worker = find_worker(queue, job->order, urgency);
        if (worker && has_room_for(queue, job->order.kind, urgency) && start_job(queue, worker, job))
            return true;
    }
    return false;
}

void jobs_start_waiting(JobQueue *queue) {
    while (start_next(queue, JOB_FOR_SCREEN) || start_next(queue, JOB_AHEAD))
        continue;
}

static int64_t time_left(Job *job) {
    return job->order.kind->time_left ? job->order.kind->time_left(job) : helper_time_left(job->helper);
}

static void finish_job(JobQueue *queue, Worker *worker) {
    Job *job = worker->job;
    bool is_done = job->order.kind->finish(job);
    release_worker(worker);
    if (is_done)
        remove_job(queue, job);
    else
        job->not_before = steady_time() + PAUSE_AFTER_CROWDING;
}

bool jobs_finish_done(JobQueue *queue) {
    bool has_finished = false;
    FOR_EACH_WORKER(queue, worker) {
        if (!worker->job || time_left(worker->job))
            continue;
        bool is_large = worker->job->order.kind->is_large;
        finish_job(queue, worker);
        has_finished = true;
        if (is_large)
            break;
    }
    return has_finished;
}

void jobs_set_urgency(Job *job, JobUrgency urgency) {
    job->urgency = urgency;
    if (job->helper)
        helper_set_ahead(job->helper, urgency == JOB_AHEAD);
}

/* Until something is to be done, in milliseconds; or NEVER. */
static int64_t next_step(JobQueue *queue) {
    int64_t soonest = NEVER, now = queue->first ? steady_time() : 0;
    for (Job *job = queue->first; job; job = job->next) {
        int64_t change = job->helper ? job->started_at + SLOW_AFTER : job->not_before;
        if (job->helper)
            soonest = time_earlier(soonest, time_left(job));
        if (change > now)
            soonest = time_earlier(soonest, change - now);
    }
    return soonest;
}

static void sleep_for(JobQueue *queue, int64_t milliseconds) {
    struct pollfd sockets[JOB_WORKERS];
    nfds_t count = 0;
    FOR_EACH_WORKER(queue, worker)
    if (worker->job && worker->job->helper->process)
        sockets[count++] = (struct pollfd){worker->job->helper->socket, POLLIN, 0};
    poll(sockets, count, (int)milliseconds);
}

bool jobs_sleep(JobQueue *queue) {
    int64_t left = next_step(queue);
    if (left != NEVER)
        sleep_for(queue, left);
    return left != NEVER;
}

static void wait_for(JobQueue *queue, uint64_t key) {
    for (jobs_start_waiting(queue); jobs_find(queue, key); jobs_start_waiting(queue)) {
        if (queue->should_stop && atomic_load(queue->should_stop))
            return;
        sleep_for(queue, time_earlier(next_step(queue), STOP_CHECK));
        jobs_finish_done(queue);
    }
}

void jobs_wait_for_all(JobQueue *queue) {
    while (queue->first && !(queue->should_stop && atomic_load(queue->should_stop)))
        wait_for(queue, queue->first->order.key);
}

bool jobs_ask(JobQueue *queue, Asker *asker, JobOrder order) {
    JobUrgency urgency = asker ? asker->urgency : JOB_FOR_SCREEN;
    Job *job = jobs_find(queue, order.key);
    FOR_EACH_WORKER(queue, worker)
    if (job && worker->job == job && !time_left(job)) {
        finish_job(queue, worker);
        return !jobs_find(queue, order.key) || jobs_ask(queue, asker, order);
    }
    if (!job)
        job = add_job(queue, urgency, order);
    if (job && urgency <= job->urgency) {
        job->asker = asker;
        jobs_set_urgency(job, urgency);
    }
    if (job && queue->waits) {
        wait_for(queue, order.key);
        return !jobs_find(queue, order.key);
    }
    if (!asker)
        return false;
    if (job)
        job->is_question = true;
    if (!asker->unanswered++)
        asker->answers_seen = queue->answers;
    return false;
}

void jobs_forget_asker(JobQueue *queue, const Asker *asker) {
    for (Job *job = queue->first, *next; job; job = next) {
        next = job->next;
        if (job->asker != asker)
            continue;
        job->asker = NULL;
        if (!job->helper)
            remove_job(queue, job);
    }
}

bool jobs_have_helper(const JobQueue *queue, const char *program) {
    for (const Worker *worker = queue->workers; worker < queue->workers + JOB_WORKERS; worker++)
        if (worker->helper.process && !strcmp(worker->helper.program, program))
            return true;
    return false;
}

bool jobs_expect_answer(const JobQueue *queue) {
    for (const Job *job = queue->first; job; job = job->next)
        if (job->is_question && job->helper && !job_is_slow(job))
            return true;
    return false;
}

/* Returns when it is to be ended, if it still runs. */
static int64_t rest(Worker *worker, int64_t now) {
    if (worker->job || !worker->helper.process)
        return NEVER;
    worker->idle_since = time_earlier(worker->idle_since, now);
    bool ends_soon = worker->is_swollen && worker->idle_since >= worker->spared_until;
    int64_t ends_at = worker->idle_since + (ends_soon ? SWOLLEN_IDLE_AFTER : IDLE_AFTER);
    if (now < ends_at)
        return ends_at;
    if (ends_soon)
        worker->spared_until = now + IDLE_AFTER;
    worker->is_swollen = false;
    helper_stop(&worker->helper);
    return NEVER;
}

static void join_loop(JobQueue *queue, Loop *loop) {
    loop_add_timer(loop, &queue->timer, NULL, NULL);
    FOR_EACH_WORKER(queue, worker)
    loop_add_watch(loop, &worker->watch, -1, NULL, NULL);
}

void jobs_follow(JobQueue *queue, Loop *loop) {
    if (!queue->timer.loop && !queue->first && !queue->workers[0].helper.process)
        return;
    if (queue->timer.loop != loop)
        join_loop(queue, loop);
    timer_set(&queue->timer, next_step(queue));
    FOR_EACH_WORKER(queue, worker) {
        const Helper *helper = worker->job ? worker->job->helper : NULL;
        worker->watch.descriptor = helper && helper->process ? helper->socket : -1;
        queue->timer.due = time_earlier(queue->timer.due, rest(worker, loop->now));
    }
}
