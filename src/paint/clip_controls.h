/* A clip's controls: where they lie, which painting and touching share, and how they look. */
#pragma once

#include "media/clip_sight.h"
#include "paint/glyphs.h"

typedef enum {
    CONTROL_PLAY,
    CONTROL_TIME,
    CONTROL_SEEK,
    CONTROL_MUTE,
    CONTROL_VOLUME,
    CONTROL_COUNT
} ClipControl;

/* One that has no room is empty, and all are while the controls are hidden. */
typedef struct {
    Rect bar, parts[CONTROL_COUNT];
} ControlPlaces;

ControlPlaces clip_controls_place(const ClipControls *controls, Rect box);
/* How far along a slider `x` is, from 0 to 1. */
double clip_controls_share(Rect slider, int x);

/* `stands_alone` is for sound, which has no picture to lie over. */
void clip_controls_paint(const Canvas *canvas, const Typesetter *typesetter, const ClipControls *controls,
                         const Rounded *shape, bool stands_alone);
