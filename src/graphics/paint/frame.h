/* Frames of video, turned into the screen's colours as they are painted. */
#pragma once

#include "graphics/paint/canvas.h"
#include "media/playback/frame.h"

/* Cut to `shape`. A frame that is not of the rectangle's size is stretched coarsely, until the next one is.
 */
void frame_paint(const Canvas *canvas, const VideoFrame *frame, Rect rect, const Rounded *shape);
