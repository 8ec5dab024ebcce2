#include "helpers/pictures/profile.h"

#include "base/geometry.h"
#include "base/library.h"

#include <lcms2.h>
#include <stdlib.h>

/* clang-format off */
#define LCMS_FUNCTIONS(X) \
    X(cmsOpenProfileFromMem) X(cmsCreate_sRGBProfile) X(cmsCreateRGBProfile) X(cmsCloseProfile) X(cmsGetColorSpace) \
    X(cmsBuildGamma) X(cmsBuildParametricToneCurve) X(cmsFreeToneCurve) X(cmsCreateTransform) X(cmsDoTransform) \
    X(cmsDeleteTransform)
/* clang-format on */

static struct { LCMS_FUNCTIONS(LIBRARY_POINTER) } lcms;

const Primaries primaries_of_srgb = {{0.3127, 0.3290}, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};

static bool open_library(Profile *profile) {
    profile->lacks_library =
        !lcms.cmsDoTransform && !library_open("liblcms2.so.2", LCMS_FUNCTIONS(LIBRARY_NAME), &lcms);
    return !profile->lacks_library;
}

void profile_close(Profile *profile) {
    if (profile->transform)
        lcms.cmsDeleteTransform(profile->transform);
    profile->transform = NULL;
}

/* Most profiles are sRGB under some name, and converting every pixel for those would only take time. */
static bool changes_nothing(const Profile *profile) {
    static const unsigned levels[] = {0, 12, 60, 130, 210, 255};
    enum { COUNT = COUNT_OF(levels) };
    for (size_t i = 0; i < (size_t)COUNT * COUNT * COUNT; i++) {
        uint32_t before =
            color_from_rgb(levels[i % COUNT], levels[i / COUNT % COUNT], levels[i / COUNT / COUNT]);
        uint32_t after = before;
        profile_convert(profile, &after, 1);
        for (int shift = 0; shift < 24; shift += 8)
            if (abs((int)(before >> shift & 255) - (int)(after >> shift & 255)) > 2)
                return false;
    }
    return true;
}

/* Closes `source`. The transform leaves the alpha of its output as it finds it. */
static void connect_to_screen(Profile *profile, cmsHPROFILE source) {
    static const cmsUInt32Number layouts[] = {
        [PROFILE_RGB] = TYPE_BGRA_8, [PROFILE_GREY] = TYPE_GRAY_8, [PROFILE_INKS] = TYPE_CMYK_8_REV};
    cmsHPROFILE screen = lcms.cmsCreate_sRGBProfile();
    profile_close(profile);
    if (source && screen)
        profile->transform = lcms.cmsCreateTransform(source, layouts[profile->kind], screen, TYPE_BGRA_8,
                                                     INTENT_PERCEPTUAL, 0);
    if (source)
        lcms.cmsCloseProfile(source);
    if (screen)
        lcms.cmsCloseProfile(screen);
    if (profile->transform && profile->kind == PROFILE_RGB && changes_nothing(profile))
        profile_close(profile);
}

static cmsHPROFILE open_icc(Profile *profile, Slice icc) {
    return icc.length && open_library(profile)
               ? lcms.cmsOpenProfileFromMem(icc.data, (cmsUInt32Number)icc.length)
               : NULL;
}

void profile_from_icc(Profile *profile, Slice icc) {
    cmsHPROFILE source = open_icc(profile, icc);
    if (!source)
        return;
    profile->kind = lcms.cmsGetColorSpace(source) == cmsSigGrayData ? PROFILE_GREY : PROFILE_RGB;
    connect_to_screen(profile, source);
}

void profile_from_ink_icc(Profile *profile, Slice icc) {
    cmsHPROFILE source = open_icc(profile, icc);
    profile->kind = PROFILE_INKS;
    if (source)
        connect_to_screen(profile, source);
}

static cmsCIExyY chromaticity(const double xy[2]) {
    return (cmsCIExyY){xy[0], xy[1], 1};
}

void profile_from_primaries(Profile *profile, const Primaries *primaries, double gamma) {
    enum { CURVE_LIKE_SRGB = 4 };
    static const double srgb_curve[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    if (!open_library(profile))
        return;
    cmsToneCurve *curve = gamma > 0 ? lcms.cmsBuildGamma(NULL, gamma)
                                    : lcms.cmsBuildParametricToneCurve(NULL, CURVE_LIKE_SRGB, srgb_curve);
    if (!curve)
        return;
    cmsCIExyY white = chromaticity(primaries->white);
    cmsCIExyYTRIPLE colors = {chromaticity(primaries->red), chromaticity(primaries->green),
                              chromaticity(primaries->blue)};
    profile->kind = PROFILE_RGB;
    connect_to_screen(profile,
                      lcms.cmsCreateRGBProfile(&white, &colors, (cmsToneCurve *[]){curve, curve, curve}));
    lcms.cmsFreeToneCurve(curve);
}

static void convert_greys(const Profile *profile, uint32_t *pixels, size_t count) {
    uint8_t levels[256];
    uint32_t colors[256] = {0};
    for (size_t level = 0; level < COUNT_OF(levels); level++)
        levels[level] = (uint8_t)level;
    lcms.cmsDoTransform(profile->transform, levels, colors, COUNT_OF(levels));
    for (uint32_t *pixel = pixels; pixel < pixels + count; pixel++) {
        /* A colour picture can have a grey profile by mistake. */
        bool is_grey = (*pixel & 0xFFFFFF) == (*pixel & 255) * 0x010101;
        if (is_grey)
            *pixel = color_with_alpha(colors[*pixel & 255], color_alpha(*pixel));
    }
}

void profile_convert(const Profile *profile, uint32_t *pixels, size_t count) {
    if (profile->transform && profile->kind == PROFILE_RGB)
        lcms.cmsDoTransform(profile->transform, pixels, pixels, (cmsUInt32Number)count);
    else if (profile->transform && profile->kind == PROFILE_GREY)
        convert_greys(profile, pixels, count);
}

void profile_convert_inks(const Profile *profile, uint32_t *pixels, size_t count) {
    if (profile->transform)
        lcms.cmsDoTransform(profile->transform, pixels, pixels, (cmsUInt32Number)count);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *ink = (const uint8_t *)&pixels[i];
        unsigned key = ink[3];
        if (profile->transform)
            pixels[i] |= COLOR_BLACK;
        else
            pixels[i] = color_from_rgb(ink[0] * key / 255, ink[1] * key / 255, ink[2] * key / 255);
    }
}
