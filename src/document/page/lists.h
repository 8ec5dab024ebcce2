/* Long lists, which a template shows a part at a time. Times are Unix time, in milliseconds. */
#pragma once

#include "engine/layout/box.h"
#include "platform/sequencer.h"

/* Its entries are its rows. Without a stated count, the page is filled until it is known how many fit. */
typedef struct {
    uint64_t key;
    Sequencer sequencer;
    int total, count;
    int64_t duration; /* NEVER if a playlist turns it */
    uint8_t frame;
    bool has_bookmark, is_fitted;
    int most_fitting, least_overflowing; /* as far as this is known */
    unsigned tries;
    /* In step, where each part starts must be known, so all are fitted in turn before one is shown. */
    uint64_t surveyed_for;
    bool is_surveying;
    int part_count;
    uint8_t part_sizes[LIMIT_LIST_PARTS]; /* any later ones are like the last */
} TurningList;

/* It outlasts loading the same page again, and must not move. A zeroed one is empty. */
typedef struct {
    uint64_t page_key;
    size_t count;
    TurningList list[LIMIT_ZONES];
} TurningLists;

#define FOR_EACH_LIST(lists, each) \
    for (__typeof__(&(lists)->list[0]) each = (lists)->list; each < (lists)->list + (lists)->count; each++)

/* Call before the page at `path` is filled, and not between the tries that fit its lists. */
void lists_begin(TurningLists *lists, const char *path);
/* A new one starts at its bookmark, unless `bookmarks` is NULL. Returns NULL if there are too many. */
TurningList *lists_find(TurningLists *lists, uint64_t key, const Bookmarks *bookmarks, int64_t now);
/* Call after layout. Returns whether the page must be filled again, with other counts. */
bool lists_refit(TurningLists *lists, const Layout *layout, int page_height);
/* With `wraps` false, one that shows its last part stays. Returns whether any has turned. */
bool lists_turn(TurningLists *lists, bool wraps, int64_t now);

static inline int list_first_row(const TurningList *list) {
    return list->sequencer.step.entry < list->total ? int_max(0, list->sequencer.step.entry) : 0;
}
/* Sets its `count` for this try. */
void list_fit(TurningList *list, uint8_t frame);
/* Goes to the part that the clock gives, `gone` being the time that the list has had. `rows` stands for
 * whatever decides how many fit, and `limit` is a stated count or 0. This takes the place of list_fit. */
void list_keep_step(TurningList *list, uint8_t frame, uint64_t rows, int limit, int64_t gone, int64_t now);
