/* What a finger does to a clip that has controls. */
#pragma once

#include "paint/clip_controls.h"
#include "view/view.h"

/* Good until the page is laid out again. */
typedef struct {
    Player *player;      /* NULL if there is no such clip */
    ClipControl control; /* CONTROL_COUNT for the picture */
    Rect place;          /* of the control, on the page */
} ClipGrip;

ClipGrip clip_grip_at(const View *view, Point on_page);
static inline bool clip_grip_slides(const ClipGrip *grip) {
    return grip->player && (grip->control == CONTROL_SEEK || grip->control == CONTROL_VOLUME);
}

/* A tap, or a step in dragging a slider. */
void clip_touch(const View *view, const ClipGrip *grip, Point on_page);
/* Pauses it or plays it. */
void clip_toggle(const View *view, Player *player);
