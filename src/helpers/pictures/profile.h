/* From a picture's own colours to sRGB, through lcms2. A profile that makes no sense is ignored, as browsers
 * do. */
#pragma once

#include "base/slice.h"

/* A zeroed one changes nothing. */
typedef struct {
    void *transform;
    enum { PROFILE_RGB, PROFILE_GREY, PROFILE_INKS } kind;
    bool lacks_library;
} Profile;

/* Chromaticities, each as x and y. */
typedef struct {
    double white[2], red[2], green[2], blue[2];
} Primaries;

extern const Primaries primaries_of_srgb;

/* These two are for a picture that is RGB or grey. */
void profile_from_icc(Profile *profile, Slice icc);
/* `gamma` is the power that gives light from levels, or 0 for sRGB's curve. */
void profile_from_primaries(Profile *profile, const Primaries *primaries, double gamma);
void profile_convert(const Profile *profile, uint32_t *pixels, size_t count);

/* These two are for a picture whose four bytes are inks, stored inverted as Adobe's programs do. */
void profile_from_ink_icc(Profile *profile, Slice icc);
void profile_convert_inks(const Profile *profile, uint32_t *pixels, size_t count);

void profile_close(Profile *profile);
