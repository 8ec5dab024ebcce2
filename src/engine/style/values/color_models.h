/* The models that CSS writes and mixes colours in, to and from sRGB (CSS Color 4). */
#pragma once

#include "base/geometry.h"

typedef enum {
    MODEL_RGB,
    MODEL_HSL,
    MODEL_HWB,
    MODEL_LAB,
    MODEL_LCH,
    MODEL_OKLAB,
    MODEL_OKLCH,
    MODEL_LINEAR_RGB,
    MODEL_DISPLAY_P3,
    MODEL_XYZ,
} ColorModel;

#define MODEL_WORDS "srgb hsl hwb lab lch oklab oklch srgb-linear display-p3 xyz xyz-d65"

typedef enum { HUE_SHORTER, HUE_LONGER, HUE_INCREASING, HUE_DECREASING } HueWay;

/* Hues are in degrees. The other parts are in the units of their CSS function, but RGB runs to 1. */
typedef struct {
    double parts[3], alpha;
} ModelColor;

/* Linear sRGB. It goes below 0 and above 1 for colours that a screen cannot show. */
typedef struct {
    float parts[3], alpha;
} Light;

/* From a channel of sRGB to linear light, and back. */
double color_decode_gamma(double level);
double color_encode_gamma(double light);

Light color_light_of(Color color);
Light color_light_of_model(ColorModel model, ModelColor color);

/* Which part is the hue, or -1. */
int color_model_hue(ColorModel model);
/* What a screen cannot show is clipped, channel by channel. */
Color color_from_model(ColorModel model, ModelColor color);
ModelColor color_to_model(ColorModel model, Color color);
/* `share` of the way from `a` to `b`. */
ModelColor color_mix(ColorModel model, HueWay way, Light a, Light b, double share);
