/* The one limit on the memory of all helpers together.
 *
 * Each helper has a limit of its own, but few come near it, so sharing the total out beforehand would refuse
 * most of what fits. Instead a thread watches what they really hold, for as long as they could pass the total
 * and one of them is at work. When they do, it kills the one that is missed least. Any thread may call these.
 */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* In the order in which they are killed. */
typedef enum {
    HELPER_IS_IDLE,
    HELPER_WORKS_AHEAD,
    HELPER_HOLDS_STATE, /* it is idle, but a page would have to start again without it */
    HELPER_WORKS_FOR_SCREEN,
} HelperUse;

typedef enum {
    EVICTION_NONE,
    EVICTION_FOR_OTHERS, /* it may well fit at another time */
    EVICTION_FOR_ITSELF
} Eviction;

typedef struct {
    pid_t process; /* 0 while the place is free */
    const char *program;
    size_t most_bytes; /* that it could take, with its children */
    HelperUse use;
    uint64_t started; /* counts on with each piece of work */
    Eviction eviction;
} BudgetMember;

enum { BUDGET_MEMBERS = 64 };

typedef struct {
    size_t limit;
    pthread_mutex_t lock;
    pthread_cond_t has_changed;
    pthread_t thread;
    bool has_thread, should_stop;
    uint64_t starts;
    BudgetMember members[BUDGET_MEMBERS];
} HelperBudget;

/* `budget` must not move afterwards. */
void budget_open(HelperBudget *budget);
void budget_close(HelperBudget *budget);
/* Call before a thread of low priority uses the budget. If that started the watching thread, it would hand
 * its priority on, and the limit would not hold on a busy machine. */
void budget_start_watch(HelperBudget *budget);

/* Adds the process, or says what it does now. `budget` may be NULL, here and below. */
void budget_note(HelperBudget *budget, BudgetMember member);
/* Call before the process is reaped, so that its number cannot have become another's. */
Eviction budget_leave(HelperBudget *budget, pid_t process);
/* Whether work that takes so much would fit beside those that are at work, or there are none. */
bool budget_has_room(HelperBudget *budget, size_t bytes);
