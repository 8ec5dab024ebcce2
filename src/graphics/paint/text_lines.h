/* Lines under, over and through text. */
#pragma once

#include "engine/style/computed.h"
#include "graphics/paint/glyphs.h"

typedef struct {
    const Typesetter *typesetter;
    const TextPen *pen;
    Slice text;
} TextRun;

/* Those of `lines` that the style has. `rect` is the text's. */
void text_lines_paint(const Canvas *canvas, const Style *style, const TextRun *run, Rect rect,
                      unsigned lines);
