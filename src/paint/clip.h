/* A <video> or an <audio>: its frame, and over that its poster, subtitle and controls. */
#pragma once

#include "paint/brush.h"

/* `part` is CLIP_FRAME or CLIP_OVERLAY. */
void clip_paint(const Painter *painter, const Canvas *canvas, const Box *box, uint32_t part);
