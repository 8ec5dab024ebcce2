/* An alert: its text as large as fits, over the whole screen. */
#pragma once

#include "paint/glyphs.h"

void alert_paint(const Canvas *canvas, const Typesetter *typesetter, Size screen, Slice text);
