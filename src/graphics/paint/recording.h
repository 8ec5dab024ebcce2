/* A <video> or an <audio>: its frame, and over that its poster, subtitle and controls. */
#pragma once

#include "graphics/paint/brush.h"

/* `part` is RECORDING_FRAME or RECORDING_OVERLAY. */
void recording_paint(const Painter *painter, const Canvas *canvas, const Box *box, uint32_t part);
