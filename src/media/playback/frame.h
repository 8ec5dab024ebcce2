/* A frame of video, as it is painted. */
#pragma once

#include "media/playback/video_protocol.h"

typedef struct {
    Size size;        /* zero for none */
    FramePlanes data; /* the helper may still write there, which can spoil only the picture */
    ColorMatrix matrix;
    bool has_full_range;
    Size whole;   /* of the picture that it is all or a part of */
    Point corner; /* in that */
} VideoFrame;

/* Where it goes if that picture is at `whole`. */
static inline Rect frame_place(const VideoFrame *frame, Rect whole) {
    bool is_part = frame->whole.width == whole.width && frame->whole.height == whole.height;
    return is_part ? (Rect){whole.x + frame->corner.x, whole.y + frame->corner.y, frame->size.width,
                            frame->size.height}
                   : whole;
}
