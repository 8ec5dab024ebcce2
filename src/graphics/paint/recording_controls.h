/* A recording's controls: where they lie, which painting and touching share, and how they look. */
#pragma once

#include "graphics/paint/glyphs.h"
#include "media/playback/presentation.h"

typedef enum {
    CONTROL_PLAY,
    CONTROL_TIME,
    CONTROL_SEEK,
    CONTROL_MUTE,
    CONTROL_VOLUME,
    CONTROL_COUNT
} RecordingControl;

/* One that has no room is empty, and all are while the controls are hidden. */
typedef struct {
    Rect bar, parts[CONTROL_COUNT];
} ControlPlaces;

ControlPlaces recording_controls_place(const RecordingControls *controls, Rect box);
/* How far along a slider `x` is, from 0 to 1. */
double recording_controls_share(Rect slider, int x);

/* `stands_alone` is for sound, which has no picture to lie over. */
void recording_controls_paint(const Canvas *canvas, const Typesetter *typesetter,
                              const RecordingControls *controls, const Rounded *shape, bool stands_alone);
