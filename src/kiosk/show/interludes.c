#include "kiosk/show/interludes.h"

/* Which of them the step belongs to, from 1; or 0. */
static int interlude_of(const Playlist *playlist, Step step) {
    return step.entry >= 0 && step.entry < playlist_count(playlist)
               ? playlist_slide(playlist, step.entry)->interlude
               : 0;
}

/* With nothing to come between, interludes take turns as any slides do. */
static Step peek_other(const Playlist *playlist, Sequencer from, int direction, int64_t now) {
    Step first = sequencer_peek(&from, direction, now), next = first;
    for (int tries = playlist_count(playlist); interlude_of(playlist, next); tries--) {
        if (!tries)
            return first;
        from.step = (Step){next.entry, direction > 0 ? LAST_PART : 1, 0};
        next = sequencer_peek(&from, direction, now);
    }
    return next;
}

/* Of the line that has waited longest, the slide after the one that it showed last. */
static Step find_due(const Interludes *interludes, const Playlist *playlist, int64_t now) {
    Step chosen = NO_STEP;
    int64_t longest = -1;
    int count = playlist_count(playlist);
    for (int line = 0; line < playlist->interlude_count; line++) {
        int64_t overdue =
            (int64_t)(interludes->turns + 1 - interludes->last[line].turn) - playlist->every[line];
        for (int i = 0; overdue > longest && i < count; i++) {
            Step step = {(interludes->last[line].after_entry + i) % count, 1, 0};
            if (interlude_of(playlist, step) != line + 1 ||
                !slide_is_due(playlist_slide(playlist, step.entry), now))
                continue;
            chosen = step;
            longest = overdue;
        }
    }
    return chosen;
}

static bool turns_page(Step from, Step to) {
    return to.entry == from.entry && to.part > from.part;
}

Step interludes_peek(const Interludes *interludes, const Playlist *playlist, Sequencer from, int direction,
                     int64_t now) {
    Step plain = sequencer_peek(&from, direction, now), waiting = interludes->waiting;
    if (!playlist->interlude_count)
        return plain;
    if (direction < 0)
        return peek_other(playlist, from, direction, now);
    if (!interlude_of(playlist, from.step)) {
        Step due = find_due(interludes, playlist, now);
        return due.entry >= 0 && from.step.entry >= 0 ? due : peek_other(playlist, from, 1, now);
    }
    if (turns_page(from.step, plain))
        return plain;
    if (!waiting.part || waiting.entry < 0 || waiting.entry >= playlist_count(playlist) ||
        interlude_of(playlist, waiting))
        return peek_other(playlist, from, 1, now);
    from.step = (Step){waiting.entry, LAST_PART, 0};
    return slide_is_due(playlist_slide(playlist, waiting.entry), now) ? waiting
                                                                      : peek_other(playlist, from, 1, now);
}

void interludes_note_turn(Interludes *interludes, const Playlist *playlist, Sequencer from, Step to,
                          int64_t now) {
    int line = interlude_of(playlist, to);
    if (!playlist->interlude_count || (line && turns_page(from.step, to)))
        return;
    interludes->turns++;
    if (!line)
        return;
    interludes->last[line - 1].turn = interludes->turns;
    interludes->last[line - 1].after_entry = to.entry + 1;
    if (!interlude_of(playlist, from.step))
        interludes->waiting = peek_other(playlist, from, 1, now);
}
