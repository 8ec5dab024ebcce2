/* GIF through giflib, a frame at a time, so that a long animation is never whole in memory at full size. */
#pragma once

#include "media/codecs.h"

/* `frame` is the whole picture, not premultiplied; `delay` is in milliseconds. Return false to stop. */
typedef bool (*FrameVisitor)(void *context, const Bitmap *frame, int delay);

/* Visits each frame until the file ends or is damaged. Returns how often it is to play; 0 is for ever. */
int gif_decode(const GifCodec *codec, Slice file, FrameVisitor visit, void *context);
/* From its block structure alone. */
int gif_count_frames(Slice file);
