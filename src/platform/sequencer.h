/* What takes turns: a playlist's slides, a zone's, the photos of a folder, the pages of a deck, the rows of a
 * long list. Each is a run of entries, of which some have parts. The sequencer says which comes next, and
 * when. It has no timer and shows nothing: its owner tells it the time, and shows the step that it is at. */
#pragma once

#include "base/limits.h"
#include "platform/loop.h"

#include <stddef.h>

typedef struct {
    int entry; /* -1 while none is due */
    int part;  /* from 1 */
    int build; /* of a part that comes in steps, as its owner names them; 0 for the first */
} Step;

#define NO_STEP ((Step){-1, 1, 0})
/* Stands for the last part of an entry whose parts have not been counted yet. */
enum { LAST_PART = LIMIT_PDF_PAGES };

/* All but `count` may be NULL. Times are Unix time, in milliseconds. */
typedef struct {
    int (*count)(const void *owner);
    /* Of the present entry. Without it, each has one. */
    int (*count_parts)(const void *owner, int entry);
    /* How many entries show together, from the present one on. Without it, one. */
    int (*count_shown)(const void *owner, int entry);
    bool (*is_due)(const void *owner, int entry, int64_t time);
    /* NEVER for one that ends by itself. Without it, nothing moves but by hand. */
    int64_t (*duration)(const void *owner, Step step);
    bool stops_at_end; /* instead of going round */
} Programme;

typedef struct {
    const Programme *programme;
    const void *owner;
    Step step;
    int64_t since;
} Sequencer;

static inline Sequencer sequencer_of(const Programme *programme, const void *owner) {
    return (Sequencer){programme, owner, NO_STEP, 0};
}
static inline bool step_equal(Step a, Step b) {
    return a.entry == b.entry && a.part == b.part && a.build == b.build;
}

/* The step after the present one, or with -1 the one before. NO_STEP if there is none. */
Step sequencer_peek(const Sequencer *sequencer, int direction, int64_t now);
void sequencer_go(Sequencer *sequencer, Step step, int64_t now);
/* When the present step's time is up, or NEVER. */
int64_t sequencer_due(const Sequencer *sequencer);
/* Whether it is time for another step. That is so too if this one is no longer due, or the clock was set
 * back. */
bool sequencer_is_over(const Sequencer *sequencer, int64_t now);
/* Goes to the next step, or to another in its place. */
void sequencer_move_to(Sequencer *sequencer, Step step, int64_t now);
void sequencer_move_on(Sequencer *sequencer, int64_t now);

/* Where sequences were left, so that one on a slide goes on from there when the slide comes round. A zeroed
 * one is empty. */
typedef struct {
    struct {
        uint64_t key;
        Step step;
    } list[LIMIT_BOOKMARKS];
    size_t count; /* of all that were ever kept; the oldest make room */
} Bookmarks;

/* A step that has not had half its time gets another turn. */
void bookmarks_leave(Bookmarks *bookmarks, uint64_t key, const Sequencer *sequencer, int64_t now);
/* False if there is none. */
bool bookmarks_resume(const Bookmarks *bookmarks, uint64_t key, Sequencer *sequencer, int64_t now);
