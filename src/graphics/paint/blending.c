#include "graphics/paint/blending.h"

#include "engine/style/computed.h"
#include "graphics/paint/pixels.h"

#include <math.h>

static float hard_light(float back, float own) {
    return own <= 0.5f ? 2 * back * own : 1 - 2 * (1 - back) * (1 - own);
}

static float soft_light(float back, float own) {
    if (own <= 0.5f)
        return back - (1 - 2 * own) * back * (1 - back);
    return back +
           (2 * own - 1) * ((back <= 0.25f ? ((16 * back - 12) * back + 4) * back : sqrtf(back)) - back);
}

static float blend_channel(int mode, float back, float own) {
    switch (mode) {
    case BLEND_MULTIPLY: return back * own;
    case BLEND_SCREEN: return back + own - back * own;
    case BLEND_OVERLAY: return hard_light(own, back);
    case BLEND_DARKEN: return fminf(back, own);
    case BLEND_LIGHTEN: return fmaxf(back, own);
    case BLEND_DODGE: return fminf(1, back / fmaxf(1e-6f, 1 - own));
    case BLEND_BURN: return 1 - fminf(1, (1 - back) / fmaxf(1e-6f, own));
    case BLEND_HARD_LIGHT: return hard_light(back, own);
    case BLEND_SOFT_LIGHT: return soft_light(back, own);
    case BLEND_DIFFERENCE: return fabsf(back - own);
    case BLEND_EXCLUSION: return back + own - 2 * back * own;
    default: return fminf(1, back + own);
    }
}

/* Channels run from blue to red, as in a pixel. */
static float luminosity(const float color[3]) {
    return 0.11f * color[0] + 0.59f * color[1] + 0.3f * color[2];
}
static float least_of(const float color[3]) {
    return fminf(color[0], fminf(color[1], color[2]));
}
static float most_of(const float color[3]) {
    return fmaxf(color[0], fmaxf(color[1], color[2]));
}

/* The hue of one colour, the saturation of a second and the luminosity of a third. */
static void combine(const float hue[3], const float saturation[3], const float light[3], float out[3]) {
    float range = most_of(hue) - least_of(hue), wanted = luminosity(light);
    for (int i = 0; i < 3; i++)
        out[i] =
            range > 0 ? (hue[i] - least_of(hue)) * (most_of(saturation) - least_of(saturation)) / range : 0;
    float own = luminosity(out), scale = 1;
    if (own - least_of(out) > wanted)
        scale = wanted / (own - least_of(out));
    if (most_of(out) - own > 1 - wanted)
        scale = fminf(scale, (1 - wanted) / (most_of(out) - own));
    for (int i = 0; i < 3; i++)
        out[i] = wanted + (out[i] - own) * scale;
}

static uint32_t blend_pixel(uint32_t under, uint32_t over, int mode) {
    float back[3], own[3], mixed[3];
    float back_alpha = (float)color_alpha(under) / 255, own_alpha = (float)color_alpha(over) / 255;
    for (int i = 0; i < 3; i++) {
        back[i] = fminf(1, (float)(under >> 8 * i & 255) / (float)color_alpha(under));
        own[i] = fminf(1, (float)(over >> 8 * i & 255) / (float)color_alpha(over));
        mixed[i] = blend_channel(mode, back[i], own[i]);
    }
    if (mode >= BLEND_HUE)
        combine(mode == BLEND_HUE || mode == BLEND_COLOR ? own : back,
                mode == BLEND_SATURATION || mode == BLEND_COLOR ? own : back,
                mode == BLEND_LUMINOSITY ? own : back, mixed);
    float both = own_alpha * back_alpha;
    int alpha = (int)((own_alpha + back_alpha - both) * 255 + 0.5f);
    uint32_t result = (uint32_t)alpha << 24;
    for (int i = 0; i < 3; i++)
        result |= (uint32_t)int_clamp((int)(255 * (own[i] * (own_alpha - both) +
                                                   back[i] * (back_alpha - both) + mixed[i] * both) +
                                            0.5f),
                                      0, alpha)
                  << 8 * i;
    return result;
}

void blending_apply(uint32_t *row, const uint32_t *source, int mode, uint8_t alpha, int count) {
    if (mode == BLEND_NORMAL) {
        pixels_blend_faded(row, source, alpha, count);
        return;
    }
    for (int i = 0; i < count; i++) {
        uint32_t over = alpha == 255 ? source[i] : pixel_mixed(source[i], 0, alpha);
        if (color_alpha(over))
            row[i] = color_alpha(row[i]) ? blend_pixel(row[i], over, mode) : over;
    }
}
