#include "engine/style/values/color_models.h"

#include <math.h>

/* Lab and Oklab have one shape: a matrix, a curve that is nearly a cube root, and another matrix. */
typedef struct {
    double from_rgb[3][3], to_rgb[3][3], to_lab[3][3], from_lab[3][3];
} LabMatrices;

/* The first two go by XYZ, as shares of the D50 white. */
static const LabMatrices CIE = {
    {{0.452212, 0.399412, 0.148376}, {0.222493, 0.716887, 0.060620}, {0.016875, 0.117659, 0.865466}},
    {{3.022233, -1.617386, -0.404847}, {-0.943848, 1.916254, 0.027594}, {0.069386, -0.228977, 1.159591}},
    {{0, 116, 0}, {500, -500, 0}, {0, 200, -200}},
    {{1 / 116.0, 1 / 500.0, 0}, {1 / 116.0, 0, 0}, {1 / 116.0, 0, -1 / 200.0}}};
static const LabMatrices OK = {
    {{0.412221, 0.536333, 0.051446}, {0.211903, 0.680700, 0.107397}, {0.088302, 0.281719, 0.629979}},
    {{4.076742, -3.307712, 0.230970}, {-1.268438, 2.609757, -0.341319}, {-0.004196, -0.703419, 1.707615}},
    {{0.210454, 0.793618, -0.004072}, {1.977998, -2.428592, 0.450594}, {0.025904, 0.782772, -0.808676}},
    {{1, 0.396338, 0.215804}, {1, -0.105561, -0.063854}, {1, -0.089484, -1.291486}}};
static const double CIE_OFFSET = 16 / 116.0, CIE_KNEE = 24 / 116.0, CIE_SLOPE = 841 / 108.0;

/* For Display P3, and for XYZ. */
static const double TO_LINEAR[2][3][3] = {
    {{1.224940, -0.224940, 0}, {-0.042057, 1.042057, 0}, {-0.019638, -0.078636, 1.098274}},
    {{3.240970, -1.537383, -0.498611}, {-0.969244, 1.875968, 0.041555}, {0.055630, -0.203977, 1.056972}}};
static const double FROM_LINEAR[2][3][3] = {
    {{0.822462, 0.177538, 0}, {0.033194, 0.966806, 0}, {0.017083, 0.072397, 0.910520}},
    {{0.412391, 0.357584, 0.180481}, {0.212639, 0.715169, 0.072192}, {0.019331, 0.119195, 0.950532}}};

double color_decode_gamma(double level) {
    return level > 0.04045 ? pow((level + 0.055) / 1.055, 2.4) : level / 12.92;
}

double color_encode_gamma(double light) {
    return light > 0.0031308 ? 1.055 * pow(light, 1 / 2.4) - 0.055 : 12.92 * light;
}

int color_model_hue(ColorModel model) {
    return model == MODEL_HSL || model == MODEL_HWB ? 0 : model == MODEL_LCH || model == MODEL_OKLCH ? 2 : -1;
}

static double clamp_share(double share) {
    return fmin(1, fmax(0, share));
}

static void multiply(const double matrix[3][3], double parts[3]) {
    double a = parts[0], b = parts[1], c = parts[2];
    for (int i = 0; i < 3; i++)
        parts[i] = matrix[i][0] * a + matrix[i][1] * b + matrix[i][2] * c;
}

static void lab_to_linear(bool is_ok, double parts[3]) {
    parts[0] = fmin(is_ok ? 1 : 100, fmax(0, parts[0]));
    multiply((is_ok ? &OK : &CIE)->from_lab, parts);
    for (int i = 0; i < 3; i++) {
        double root = parts[i] + (is_ok ? 0 : CIE_OFFSET);
        parts[i] = is_ok || root > CIE_KNEE ? root * root * root : parts[i] / CIE_SLOPE;
    }
    multiply((is_ok ? &OK : &CIE)->to_rgb, parts);
}

static void linear_to_lab(bool is_ok, double parts[3]) {
    multiply((is_ok ? &OK : &CIE)->from_rgb, parts);
    for (int i = 0; i < 3; i++) {
        double root = cbrt(parts[i]);
        parts[i] = is_ok ? root : root > CIE_KNEE ? root - CIE_OFFSET : parts[i] * CIE_SLOPE;
    }
    multiply((is_ok ? &OK : &CIE)->to_lab, parts);
}

static void hue_to_rgb(ColorModel model, double parts[3]) {
    double hue = fmod(parts[0], 360) / 30 + 12, second = clamp_share(parts[1] / 100),
           third = clamp_share(parts[2] / 100), sum = fmax(1, second + third);
    double half_range =
               model == MODEL_HSL ? second * fmin(third, 1 - third) : (1 - (second + third) / sum) / 2,
           middle = model == MODEL_HSL ? third : second / sum + half_range;
    for (int i = 0; i < 3; i++) {
        double sector = fmod(hue + 8 * i, 12);
        parts[i] = middle - half_range * fmax(-1, fmin(1, fmin(sector - 3, 9 - sector)));
    }
}

static void rgb_to_hue(ColorModel model, double parts[3]) {
    double most = fmax(parts[0], fmax(parts[1], parts[2])), least = fmin(parts[0], fmin(parts[1], parts[2])),
           range = most - least;
    int top = most == parts[0] ? 0 : most == parts[1] ? 1 : 2;
    parts[0] = range > 0 ? 120 * top + 60 * (parts[(top + 1) % 3] - parts[(top + 2) % 3]) / range : 0;
    parts[1] = 100 * (model == MODEL_HWB ? least : range > 0 ? range / (1 - fabs(most + least - 1)) : 0);
    parts[2] = 100 * (model == MODEL_HWB ? 1 - most : (most + least) / 2);
}

Light color_light_of_model(ColorModel model, ModelColor color) {
    double *parts = color.parts;
    if (color_model_hue(model) == 0)
        hue_to_rgb(model, parts);
    if (color_model_hue(model) == 2) {
        double chroma = fmax(0, parts[1]), angle = parts[2] * M_PI / 180;
        parts[1] = chroma * cos(angle);
        parts[2] = chroma * sin(angle);
    }
    if (model >= MODEL_LAB && model < MODEL_LINEAR_RGB)
        lab_to_linear(model >= MODEL_OKLAB, parts);
    for (int i = 0; i < 3 && (model == MODEL_DISPLAY_P3 || model < MODEL_LAB); i++)
        parts[i] = color_decode_gamma(model < MODEL_LAB ? clamp_share(parts[i]) : parts[i]);
    if (model >= MODEL_DISPLAY_P3)
        multiply(TO_LINEAR[model - MODEL_DISPLAY_P3], parts);
    return (Light){{(float)parts[0], (float)parts[1], (float)parts[2]}, (float)clamp_share(color.alpha)};
}

Light color_light_of(Color color) {
    return color_light_of_model(MODEL_RGB, color_to_model(MODEL_RGB, color));
}

Color color_from_model(ColorModel model, ModelColor color) {
    Light light = model >= MODEL_LAB ? color_light_of_model(model, color) : (Light){0};
    if (color_model_hue(model) == 0)
        hue_to_rgb(model, color.parts);
    Color result = (Color)lround(clamp_share(color.alpha) * 255);
    for (int i = 0; i < 3; i++) {
        double channel = model >= MODEL_LAB ? color_encode_gamma(light.parts[i]) : color.parts[i];
        result = result << 8 | (Color)lround(clamp_share(channel) * 255);
    }
    return result;
}

/* `result` is in sRGB for the models up to HWB, and else in linear light. */
static ModelColor finish_model(ColorModel model, ModelColor result) {
    double *parts = result.parts;
    if (model >= MODEL_LAB && model < MODEL_LINEAR_RGB)
        linear_to_lab(model >= MODEL_OKLAB, parts);
    if (model >= MODEL_DISPLAY_P3)
        multiply(FROM_LINEAR[model - MODEL_DISPLAY_P3], parts);
    for (int i = 0; i < 3 && model == MODEL_DISPLAY_P3; i++)
        parts[i] = color_encode_gamma(parts[i]);
    if (color_model_hue(model) == 0)
        rgb_to_hue(model, parts);
    if (color_model_hue(model) == 2) {
        double angle = atan2(parts[2], parts[1]);
        parts[1] = hypot(parts[1], parts[2]);
        parts[2] = angle * 180 / M_PI;
    }
    return result;
}

ModelColor color_to_model(ColorModel model, Color color) {
    ModelColor result = {.alpha = color_alpha(color) / 255.0};
    for (int i = 0; i < 3; i++) {
        double level = (color >> (16 - 8 * i) & 255) / 255.0;
        result.parts[i] = model >= MODEL_LAB ? color_decode_gamma(level) : level;
    }
    return finish_model(model, result);
}

static ModelColor light_to_model(ColorModel model, Light light) {
    ModelColor result = {.alpha = light.alpha};
    for (int i = 0; i < 3; i++)
        result.parts[i] =
            model >= MODEL_LAB ? light.parts[i] : color_encode_gamma(clamp_share(light.parts[i]));
    return finish_model(model, result);
}

static bool is_grey(Light light) {
    return fabsf(light.parts[0] - light.parts[1]) + fabsf(light.parts[1] - light.parts[2]) < 1e-4f;
}

static double way_round(double degrees, HueWay way) {
    double shorter = remainder(degrees, 360), longer = shorter > 0 ? shorter - 360 : shorter + 360;
    bool goes_far =
        way == HUE_LONGER || (way == HUE_INCREASING && shorter < 0) || (way == HUE_DECREASING && shorter > 0);
    return goes_far ? longer : shorter;
}

ModelColor color_mix(ColorModel model, HueWay hue_way, Light a, Light b, double share) {
    ModelColor from = light_to_model(model, a), to = light_to_model(model, b),
               mix = {.alpha = from.alpha + (to.alpha - from.alpha) * share};
    for (int i = 0; i < 3; i++) {
        /* A grey has no hue to give, and a translucent colour gives less of the rest. */
        bool is_hue = i == color_model_hue(model);
        double way = to.parts[i] - from.parts[i];
        mix.parts[i] = from.parts[i] + (is_hue          ? way_round(way, hue_way) * (is_grey(a)   ? 1
                                                                                     : is_grey(b) ? 0
                                                                                                  : share)
                                        : mix.alpha > 0 ? way * share * to.alpha / mix.alpha
                                                        : 0);
    }
    return mix;
}
