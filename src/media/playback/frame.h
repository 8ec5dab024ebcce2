/* A frame of video, as it is painted. */
#pragma once

#include "media/playback/video_protocol.h"

typedef struct {
    Size size;        /* zero for none */
    FramePlanes data; /* the helper may still write there, which can spoil only the picture */
    ColorMatrix matrix;
    bool has_full_range;
} VideoFrame;
