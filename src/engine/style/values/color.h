/* Colour values: CSS's, HTML's old attributes' and X's. */
#pragma once

#include "base/geometry.h"
#include "base/slice.h"
#include "engine/style/values/color_models.h"

/* Takes a name, #digits, or a function such as rgb() or color-mix(), from the front of `rest`. */
bool color_parse_css(Slice *rest, Color current, Color *color);
/* The same colour, not clipped to what a screen shows. */
Light color_parse_light(Slice text, Color current);

/* Takes "in" and a model, if they come next. */
bool color_take_mixing(Slice *rest, ColorModel *model, HueWay *way);
/* The digits of #rgb, #rgba, #rrggbb or #rrggbbaa. */
bool color_parse_hex(Slice digits, Color *color);
/* As in bgcolor, where nearly anything is some colour (HTML, 2.3.6). */
bool color_parse_legacy(Slice text, Color *color);
/* An X colour specification: a name such as "light blue" or "gray80", #digits, or rgb:r/g/b. */
bool color_parse_x(Slice text, Color *color);
