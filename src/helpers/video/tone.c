#include "helpers/video/tone.h"

#include <libavutil/mem.h>
#include <math.h>

/* Signals have 10 bits and light 14. Factors are in 4096ths. */
enum { SIGNALS = 1 << 10, LIGHTS = 1 << 14, ONE = 1 << 12 };
#define FACTOR(value) ((int)((value)*ONE))

struct Tones {
    enum AVColorTransferCharacteristic transfer;
    uint16_t light[SIGNALS];
    uint8_t level[LIGHTS];
};

bool tone_is_needed(const AVFrame *frame) {
    return frame->color_trc == AVCOL_TRC_SMPTE2084 || frame->color_trc == AVCOL_TRC_ARIB_STD_B67 ||
           frame->color_primaries == AVCOL_PRI_BT2020;
}

/* These two give candelas per square metre, by tables 4 and 5 of BT.2100. */
static double light_of_pq(double signal) {
    double power = pow(signal, 1 / 78.84375);
    return 10000 * pow(fmax(0, power - 0.8359375) / (18.8515625 - 18.6875 * power), 1 / 0.1593017578125);
}

static double light_of_hlg(double signal) {
    double scene =
        signal <= 0.5 ? signal * signal / 3 : (exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    return 1000 * pow(scene, 1.2);
}

#define DISPLAY_GAMMA 2.2

/* White paper has 203 candelas (BT.2408). Up to half of that, light is kept; the rest bends towards the
 * display's white. */
static double shown_light(enum AVColorTransferCharacteristic transfer, double signal) {
    const double paper = 203, knee = 0.5;
    if (transfer != AVCOL_TRC_SMPTE2084 && transfer != AVCOL_TRC_ARIB_STD_B67)
        return pow(signal, DISPLAY_GAMMA);
    double light = (transfer == AVCOL_TRC_SMPTE2084 ? light_of_pq(signal) : light_of_hlg(signal)) / paper;
    return light <= knee ? light : 1 - (1 - knee) * exp((knee - light) / (1 - knee));
}

static void fill_tables(Tones *tones, enum AVColorTransferCharacteristic transfer) {
    tones->transfer = transfer;
    for (int i = 0; i < SIGNALS; i++)
        tones->light[i] = (uint16_t)lround((LIGHTS - 1) * shown_light(transfer, i / (SIGNALS - 1.0)));
    for (int i = 0; i < LIGHTS; i++)
        tones->level[i] = (uint8_t)lround(255 * pow(i / (LIGHTS - 1.0), 1 / DISPLAY_GAMMA));
}

typedef struct {
    int red, green, blue;
} Rgb;

static inline int light_at(const Tones *tones, int signal) {
    return tones->light[av_clip_uintp2(signal >> 12, 10)];
}

static inline int level_at(const Tones *tones, int light) {
    return tones->level[av_clip_uintp2(light >> 12, 14)];
}

/* From BT.2020's primaries to BT.709's, by BT.2407. */
static inline Rgb shown_color(const Tones *tones, int luma, Rgb tint) {
    int red = light_at(tones, luma + tint.red), green = light_at(tones, luma + tint.green),
        blue = light_at(tones, luma + tint.blue);
    return (Rgb){level_at(tones, FACTOR(1.6605) * red - FACTOR(0.5876) * green - FACTOR(0.0728) * blue),
                 level_at(tones, FACTOR(1.1329) * green - FACTOR(0.1246) * red - FACTOR(0.0083) * blue),
                 level_at(tones, FACTOR(1.1187) * blue - FACTOR(0.0182) * red - FACTOR(0.1006) * green)};
}

static inline int luma_of(Rgb color) {
    return (FACTOR(0.2126) * color.red + FACTOR(0.7152) * color.green + FACTOR(0.0722) * color.blue +
            ONE / 2) >>
           12;
}

static inline int sample_at(const AVFrame *deep, int plane, int x, int y) {
    return ((const uint16_t *)(const void *)(deep->data[plane] + (ptrdiff_t)y * deep->linesize[plane]))[x];
}

typedef struct {
    const Tones *tones;
    const AVFrame *deep;
    const FramePlanes *target;
    Size size;
    int black, luma_gain, chroma_gain;
} Mapping;

/* The four pixels that share the colour at (x, y). */
static inline void map_square(const Mapping *mapping, int x, int y) {
    const FramePlanes *target = mapping->target;
    int u = (sample_at(mapping->deep, 1, x, y) - SIGNALS / 2) * mapping->chroma_gain / ONE;
    int v = (sample_at(mapping->deep, 2, x, y) - SIGNALS / 2) * mapping->chroma_gain / ONE;
    Rgb tint = {FACTOR(1.4746) * v, -FACTOR(0.16455) * u - FACTOR(0.57135) * v, FACTOR(1.8814) * u},
        sum = {0};
    for (int corner = 0; corner < 4; corner++) {
        int column = int_min(2 * x + corner % 2, mapping->size.width - 1);
        int row = int_min(2 * y + corner / 2, mapping->size.height - 1);
        int luma = (sample_at(mapping->deep, 0, column, row) - mapping->black) * mapping->luma_gain;
        Rgb color = shown_color(mapping->tones, luma, tint);
        target->planes[0][row * target->strides[0] + column] = (uint8_t)luma_of(color);
        sum = (Rgb){sum.red + color.red, sum.green + color.green, sum.blue + color.blue};
    }
    const int middle = 128 * ONE + ONE / 2;
    target->planes[1][y * target->strides[1] + x] =
        av_clip_uint8((middle + (sum.blue - luma_of(sum)) * FACTOR(0.25 / 1.8556)) >> 12);
    target->planes[2][y * target->strides[2] + x] =
        av_clip_uint8((middle + (sum.red - luma_of(sum)) * FACTOR(0.25 / 1.5748)) >> 12);
}

bool tone_map(Tones **tones, const AVFrame *frame, const AVFrame *deep, Size size,
              const FramePlanes *target) {
    if (!*tones && !(*tones = av_mallocz(sizeof **tones)))
        return false;
    if ((*tones)->transfer != frame->color_trc || !(*tones)->level[LIGHTS - 1])
        fill_tables(*tones, frame->color_trc);
    Mapping mapping = {*tones, deep, target, size, 0, ONE, ONE};
    if (frame->color_range != AVCOL_RANGE_JPEG)
        mapping = (Mapping){*tones, deep, target, size, 64, FACTOR(1023 / 876.0), FACTOR(1023 / 896.0)};
    for (int y = 0; 2 * y < size.height; y++)
        for (int x = 0; 2 * x < size.width; x++)
            map_square(&mapping, x, y);
    return true;
}
