/* What a finger does to a recording that has controls. */
#pragma once

#include "graphics/paint/recording_controls.h"
#include "shell/compositor/view.h"

/* Good until the page is laid out again. */
typedef struct {
    Player *player;           /* NULL if there is no such recording */
    RecordingControl control; /* CONTROL_COUNT for the picture */
    Rect place;               /* of the control, on the page */
} RecordingGrip;

RecordingGrip recording_grip_at(const View *view, Point on_page);
static inline bool recording_grip_slides(const RecordingGrip *grip) {
    return grip->player && (grip->control == CONTROL_SEEK || grip->control == CONTROL_VOLUME);
}

/* A tap, or a step in dragging a slider. */
void recording_touch(const View *view, const RecordingGrip *grip, Point on_page);
/* Pauses it or plays it. */
void recording_toggle(const View *view, Player *player);
/* On by so many ticks, or back. */
void recording_wind(const View *view, Player *player, int64_t ticks);
