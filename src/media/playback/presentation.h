/* What is to be seen of a recording. Painting reads this and no clock, so a repaint gives the same pixels. */
#pragma once

#include "media/playback/frame.h"

typedef struct {
    int64_t position, length;
    int volume; /* in per cent of the most that a visitor may have */
    int finger; /* in pixels; 0 while they are hidden */
    int inset;  /* at their left, where something else is */
    bool is_paused, has_sound;
} RecordingControls;

typedef struct {
    VideoFrame frame; /* without one, the poster shows */
    RecordingControls controls;
    char subtitle[SUBTITLE_BYTES];
} Presentation;
