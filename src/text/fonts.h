/* Choosing fonts. A Font is a family list at a size; each character comes from the first of its
 * families that has it, and failing those from any installed font. */
#pragma once

#include "base/cache.h"
#include "base/measure.h"
#include "text/face.h"
#include "text/system_fonts.h"

typedef struct {
    FontRequest request; /* its `families` must last until fonts_forget_sizes */
    FontMetrics metrics;
    Face *face; /* of the first family that is installed */
    double scale;
    uint64_t key;
} Font;

typedef struct {
    uint64_t key;
    Face *face;
} FaceChoice;

typedef struct {
    char language[16];
    void *patterns;
} HyphenDictionary;

/* Large, but touched only as it fills: keep it in zeroed, untouched memory. */
typedef struct {
    hb_buffer_t *buffer, *pair_buffer;
    SystemFonts *system;
    bool has_tried_system;
    size_t face_count, own_face_count; /* the first ones came from --font-dir */
    uint32_t font_count;
    HyphenDictionary dictionaries[8];
    Cache syllables; /* where words may be hyphenated */
    uint64_t syllable_memory[1 << 15];
    uint16_t font_slots[2 * LIMIT_FONTS];
    FaceChoice choices[2048]; /* answers by family or by character, the negative ones too */
    Font fonts[LIMIT_FONTS];
    Face faces[LIMIT_FONT_FILES];
} Fonts;

/* `folder` holds extra fonts, and may be empty. False when not even a default font can be found. */
bool fonts_init(Fonts *fonts, const char *folder);
void fonts_close(Fonts *fonts);
/* Voids every FontId, between pages. */
void fonts_forget_sizes(Fonts *fonts);

/* When the table is full, the first font stands in. */
FontMetrics fonts_choose(Fonts *fonts, const FontRequest *request);
FontMetrics fonts_tallest(Fonts *fonts, FontId font, Slice text);
/* The font's first face if no face has the character. */
Face *fonts_face_for(Fonts *fonts, const Font *font, uint32_t character);
