#include "platform/sequencer.h"

static bool is_due(const Sequencer *sequencer, int entry, int64_t time) {
    const Programme *programme = sequencer->programme;
    return entry >= 0 && entry < programme->count(sequencer->owner) &&
           (!programme->is_due || programme->is_due(sequencer->owner, entry, time));
}

static bool has_part(const Sequencer *sequencer, int part, int64_t now) {
    const Programme *programme = sequencer->programme;
    return programme->count_parts && is_due(sequencer, sequencer->step.entry, now) && part >= 1 &&
           part <= programme->count_parts(sequencer->owner, sequencer->step.entry);
}

Step sequencer_peek(const Sequencer *sequencer, int direction, int64_t now) {
    const Programme *programme = sequencer->programme;
    Step step = sequencer->step;
    if (has_part(sequencer, step.part + direction, now))
        return (Step){step.entry, step.part + direction, 0};
    int count = programme->count(sequencer->owner), entry = step.entry;
    if (programme->count_shown && entry >= 0 && direction > 0)
        entry += programme->count_shown(sequencer->owner, entry) - 1;
    for (int tried = 0; tried < count; tried++) {
        entry += direction;
        bool is_past_end = entry < 0 || entry >= count;
        if (is_past_end && programme->stops_at_end)
            break;
        if (is_past_end)
            entry = direction > 0 ? 0 : count - 1;
        if (is_due(sequencer, entry, now))
            return (Step){entry, direction > 0 ? 1 : LAST_PART, 0};
    }
    return NO_STEP;
}

void sequencer_go(Sequencer *sequencer, Step step, int64_t now) {
    sequencer->step = step;
    sequencer->since = now;
}

int64_t sequencer_due(const Sequencer *sequencer) {
    const Programme *programme = sequencer->programme;
    int entry = sequencer->step.entry;
    if (!programme->duration || entry < 0 || entry >= programme->count(sequencer->owner))
        return NEVER;
    int64_t duration = programme->duration(sequencer->owner, sequencer->step);
    return duration == NEVER ? NEVER : sequencer->since + duration;
}

bool sequencer_is_over(const Sequencer *sequencer, int64_t now) {
    return !is_due(sequencer, sequencer->step.entry, now) || now < sequencer->since ||
           now >= sequencer_due(sequencer);
}

/* The next one's time counts from when this one's was up, so that those which started together stay together.
 */
void sequencer_move_to(Sequencer *sequencer, Step step, int64_t now) {
    enum { LONGEST_DELAY = 250 };
    int64_t due = sequencer_due(sequencer);
    bool is_on_time = due <= now && now - due < LONGEST_DELAY;
    sequencer_go(sequencer, step, is_on_time ? due : now);
}

void sequencer_move_on(Sequencer *sequencer, int64_t now) {
    sequencer_move_to(sequencer, sequencer_peek(sequencer, 1, now), now);
}

/* LIMIT_BOOKMARKS if it is not there. */
static size_t find_bookmark(const Bookmarks *bookmarks, uint64_t key) {
    for (size_t i = 0; i < bookmarks->count && i < LIMIT_BOOKMARKS; i++)
        if (bookmarks->list[i].key == key)
            return i;
    return LIMIT_BOOKMARKS;
}

void bookmarks_leave(Bookmarks *bookmarks, uint64_t key, const Sequencer *sequencer, int64_t now) {
    /* One that outlasts its slide would never get half its time. */
    enum { LONG_ENOUGH = 2000 };
    size_t index = find_bookmark(bookmarks, key);
    bool was_resumed = index < LIMIT_BOOKMARKS && step_equal(bookmarks->list[index].step, sequencer->step);
    if (index == LIMIT_BOOKMARKS)
        index = bookmarks->count++ % LIMIT_BOOKMARKS;
    int64_t seen = now - sequencer->since;
    bool is_seen = seen >= sequencer_due(sequencer) - now || (was_resumed && seen >= LONG_ENOUGH);
    bookmarks->list[index].key = key;
    bookmarks->list[index].step = is_seen ? sequencer_peek(sequencer, 1, now) : sequencer->step;
}

bool bookmarks_resume(const Bookmarks *bookmarks, uint64_t key, Sequencer *sequencer, int64_t now) {
    size_t index = find_bookmark(bookmarks, key);
    if (index < LIMIT_BOOKMARKS)
        sequencer_go(sequencer, bookmarks->list[index].step, now);
    return index < LIMIT_BOOKMARKS;
}
