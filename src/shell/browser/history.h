/* Where the visitor has been. Fixed in size: the oldest entries fall away. */
#pragma once

#include "base/geometry.h"
#include "sources/sets/location.h"

typedef struct {
    Location location;
    Point scroll;
    uint64_t visit;        /* what is typed here belongs to this number; 0 until it is shown */
    double scale;          /* of a PDF, as PictureLook has it */
    uint32_t script_entry; /* the number by which the page's scripts know its address and state; or 0 */
} HistoryEntry;

typedef struct {
    int first, count, current; /* `current` counts from `first`, round the ring */
    size_t visited_count;
    uint64_t visited[LIMIT_VISITED];
    HistoryEntry entries[LIMIT_HISTORY];
} History;

static inline HistoryEntry *history_current(History *history) {
    return &history->entries[(history->first + history->current) % LIMIT_HISTORY];
}
static inline bool history_can_go(const History *history, int step) {
    return history->current + step >= 0 && history->current + step < history->count;
}

static inline const HistoryEntry *history_at(const History *history, int step) {
    return &history->entries[(history->first + history->current + step) % LIMIT_HISTORY];
}

/* Drops whatever lay ahead. */
void history_push(History *history, const Location *location);
void history_forget(History *history);
void history_note_visit(History *history, const char *path);
bool history_has_visited(const History *history, const char *path);
