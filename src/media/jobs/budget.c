#include "media/jobs/budget.h"

#include "base/geometry.h"
#include "media/jobs/resident.h"

#include <signal.h>
#include <string.h>
#include <time.h>

#define FOR_EACH_MEMBER(budget, member) \
    for (BudgetMember *member = (budget)->members; member < (budget)->members + BUDGET_MEMBERS; member++) \
        if (member->process && !member->eviction)

void budget_open(HelperBudget *budget) {
    *budget = (HelperBudget){.lock = PTHREAD_MUTEX_INITIALIZER, .has_changed = PTHREAD_COND_INITIALIZER};
}

void budget_close(HelperBudget *budget) {
    pthread_mutex_lock(&budget->lock);
    budget->should_stop = true;
    pthread_cond_signal(&budget->has_changed);
    pthread_mutex_unlock(&budget->lock);
    if (budget->has_thread)
        pthread_join(budget->thread, NULL);
}

/* Of the members whose use is at least that. Helpers of one program share their libraries. */
static size_t measure(HelperBudget *budget, HelperUse least) {
    size_t total = 0, libraries[BUDGET_MEMBERS] = {0};
    FOR_EACH_MEMBER(budget, member) {
        if (member->use < least)
            continue;
        Resident resident = resident_of_family(member->process);
        size_t first = 0;
        while (!budget->members[first].process ||
               strcmp(budget->members[first].program, member->program) != 0)
            first++;
        size_t more = resident.in_files > libraries[first] ? resident.in_files - libraries[first] : 0;
        libraries[first] += more;
        total += resident.own + more;
    }
    return total;
}

static bool needs_watching(HelperBudget *budget) {
    uint64_t most = 0;
    bool is_at_work = false;
    FOR_EACH_MEMBER(budget, member) {
        most += member->most_bytes;
        is_at_work |= member->use != HELPER_IS_IDLE && member->use != HELPER_HOLDS_STATE;
    }
    return is_at_work && most > budget->limit;
}

/* Among equals the latest gives way, so that whatever was begun first gets done. */
static void evict_one(HelperBudget *budget) {
    BudgetMember *chosen = NULL;
    int count = 0;
    FOR_EACH_MEMBER(budget, member) {
        if (!chosen || member->use < chosen->use ||
            (member->use == chosen->use && member->started > chosen->started))
            chosen = member;
        count++;
    }
    if (!chosen)
        return;
    chosen->eviction = count > 1 ? EVICTION_FOR_OTHERS : EVICTION_FOR_ITSELF;
    kill(chosen->process, SIGKILL);
}

/* For as long as it would take them to fill what is left. */
static void rest(HelperBudget *budget, size_t left) {
    enum { BYTES_A_MILLISECOND = 1 << 20, SHORTEST = 10, LONGEST = 500, BILLION = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += 1000000L * int_clamp((int)(left / BYTES_A_MILLISECOND), SHORTEST, LONGEST);
    until.tv_sec += until.tv_nsec / BILLION;
    until.tv_nsec %= BILLION;
    pthread_cond_clockwait(&budget->has_changed, &budget->lock, CLOCK_MONOTONIC, &until);
}

static void *watch(void *context) {
    HelperBudget *budget = context;
    pthread_mutex_lock(&budget->lock);
    while (!budget->should_stop) {
        if (!needs_watching(budget)) {
            pthread_cond_wait(&budget->has_changed, &budget->lock);
            continue;
        }
        size_t used = measure(budget, HELPER_IS_IDLE);
        if (used > budget->limit)
            evict_one(budget);
        else
            rest(budget, budget->limit - used);
    }
    pthread_mutex_unlock(&budget->lock);
    return NULL;
}

static void start_thread(HelperBudget *budget) {
    if (!budget->has_thread)
        budget->has_thread = pthread_create(&budget->thread, NULL, watch, budget) == 0;
}

void budget_start_watch(HelperBudget *budget) {
    pthread_mutex_lock(&budget->lock);
    start_thread(budget);
    pthread_mutex_unlock(&budget->lock);
}

static BudgetMember *find_member(HelperBudget *budget, pid_t process) {
    for (size_t i = 0; i < BUDGET_MEMBERS; i++)
        if (budget->members[i].process == process)
            return &budget->members[i];
    return NULL;
}

void budget_note(HelperBudget *budget, BudgetMember member) {
    if (!budget || !member.process)
        return;
    pthread_mutex_lock(&budget->lock);
    bool was_watching = needs_watching(budget);
    BudgetMember *known = find_member(budget, member.process),
                 *place = known ? known : find_member(budget, 0);
    member.started = known && known->use != HELPER_IS_IDLE ? known->started : ++budget->starts;
    member.eviction = known ? known->eviction : EVICTION_NONE;
    if (place)
        *place = member;
    if (!was_watching && needs_watching(budget)) {
        start_thread(budget);
        pthread_cond_signal(&budget->has_changed);
    }
    pthread_mutex_unlock(&budget->lock);
}

Eviction budget_leave(HelperBudget *budget, pid_t process) {
    if (!budget)
        return EVICTION_NONE;
    pthread_mutex_lock(&budget->lock);
    BudgetMember *member = find_member(budget, process);
    Eviction eviction = member ? member->eviction : EVICTION_NONE;
    if (member)
        *member = (BudgetMember){0};
    pthread_mutex_unlock(&budget->lock);
    return eviction;
}

bool budget_has_room(HelperBudget *budget, size_t bytes) {
    if (!budget)
        return true;
    pthread_mutex_lock(&budget->lock);
    size_t used = measure(budget, HELPER_WORKS_AHEAD);
    pthread_mutex_unlock(&budget->lock);
    return !used || used + bytes <= budget->limit;
}
