/* A playlist that is being played, on the whole screen or in a zone: the step that it is at, and how each
 * step is shown. */
#pragma once

#include "kiosk/settings/settings.h"
#include "kiosk/show/interludes.h"
#include "kiosk/show/playlist.h"
#include "kiosk/show/timetable.h"
#include "shell/compositor/draft.h"

typedef struct {
    Playlist playlist;
    const Settings *settings;
    const View *view;
    int64_t shortest; /* time that a slide gets */
    Sequencer sequencer;
    Step prepared; /* that the draft was last built for */
    Interludes interludes;
    bool is_sign; /* nobody can touch it */
    /* In step, these decide and the sequencer follows. */
    Timetable timetable;
    TimedStep turn, next_turn;
    Pace stand_in_pace; /* of any step but its turn's */
    int64_t looks_again_at;
} Show;

/* `show` must not move afterwards. */
void show_start(Show *show, const Settings *settings, const View *view, int64_t shortest);

void show_close(Show *show);

static inline bool show_is_in_step(const Show *show) {
    return show->settings->engine.is_in_step;
}
/* Finds its turn by the clock. Returns whether that is another step, or the same one starting over. */
bool show_follow_clock(Show *show, int64_t away, int64_t now);
/* For a turn whose file cannot be shown: the step that came so many turns before keeps the screen. */
void show_stand_in(Show *show, int64_t away, int turns);

/* NULL for NO_STEP. */
Slide *show_slide(const Show *show, Step step);
/* Its own, or the usual one. A recording without its own lasts until it ends instead. */
int64_t show_duration(const Show *show, int entry);
/* The same for the step that shows, which may have a time of its own or be too long to read in one. */
int64_t show_time(const Show *show);
/* How much longer a slide waits for its film or its sound. */
int64_t show_media_time_left(const Page *page);
/* As sequencer_peek, from the part that really shows. */
Step show_peek(const Show *show, int direction, int64_t now);
/* The step that comes by itself. */
Step show_next(const Show *show, int64_t now);
/* Call before the sequencer is sent to `step`. */
void show_note_turn(Show *show, Step step, int64_t now);
/* Both for the next step. */
void show_move_on(Show *show, int64_t now);
/* When some slide's hours next begin or end, or NEVER. */
int64_t show_next_hours(const Show *show, int64_t now);

Location show_location(const Show *show, Step step);
PictureLook show_look(const Show *show, Step step);
/* Has the step after this one built in `draft`, unless it is there already. A recording in it is made ready
 * for the end of the one that plays or, without one, for `due` by the loop's clock. */
void show_prepare(Show *show, Draft *draft, int64_t now, int64_t due);
