/* Keeps the players in step with the views: what is in sight and at what size, and what must be repainted. */
#pragma once

#include "shell/compositor/view.h"

/* How long a playing video's controls stay after a touch, in milliseconds. */
enum { CONTROLS_STAY = 4000 };

/* It joins the loop only when there is something to play. */
typedef struct {
    Views *views;
    bool is_in_loop;
    Timer timer;
    Watch helpers[LIMIT_PLAYING_RECORDINGS];
    uint64_t frames_shown;
} Playback;

static inline Players *players_of(const View *view) {
    return &view->all->engine->players;
}

/* Call before painting, and the next after it. */
void playback_advance(Playback *playback);
void playback_note_painted(Playback *playback);

/* Whether a recording in sight still lacks its frame, there or in the view's zones. */
bool playback_awaits_frames(const View *view);
/* Whether one of its recordings has turned out not to be playable, so that the page should be written again.
 */
bool playback_take_faults(View *view);
