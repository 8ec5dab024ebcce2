/* A playlist that is being played, on the whole screen or in a zone: the step that it is at, and how each
 * step is shown. */
#pragma once

#include "kiosk/settings/settings.h"
#include "kiosk/show/playlist.h"
#include "shell/compositor/draft.h"

typedef struct {
    Playlist playlist;
    const Settings *settings;
    const View *view;
    int64_t shortest; /* time that a slide gets */
    Sequencer sequencer;
    Step prepared; /* that the draft was last built for */
} Show;

/* `show` must not move afterwards. */
void show_start(Show *show, const Settings *settings, const View *view, int64_t shortest);

/* NULL for NO_STEP. */
Slide *show_slide(const Show *show, Step step);
/* Its own, or the usual one. A recording without its own lasts until it ends instead. */
int64_t show_duration(const Show *show, int entry);
/* As sequencer_peek, from the part that really shows. */
Step show_peek(const Show *show, int direction, int64_t now);
/* When some slide's hours next begin or end, or NEVER. */
int64_t show_next_hours(const Show *show, int64_t now);

Location show_location(const Show *show, Step step);
PictureLook show_look(const Show *show, Step step);
/* Has the step after this one built in `draft`, unless it is there already. A recording in it is made ready
 * for the end of the one that plays or, without one, for `due` by the loop's clock. */
void show_prepare(Show *show, Draft *draft, int64_t now, int64_t due);
