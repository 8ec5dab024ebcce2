/* A font file: its glyphs and measurements, in ems. The file is mapped, not read. */
#pragma once

#include "base/measure.h"

#include <hb.h>

enum { FACE_SIMPLE_CHARACTERS = 256, PAIR_IS_COMPLEX = INT16_MAX };

/* The simple characters are those of Windows-1252, numbered as there. 0 for any other. */
uint8_t face_slot_beyond_latin1(uint32_t character);
static inline uint8_t face_slot(uint32_t character) {
    return character < 0x80 || (character >= 0xA0 && character <= 0xFF) ? (uint8_t)character
                                                                        : face_slot_beyond_latin1(character);
}

typedef struct {
    uint64_t key; /* of its path and index */
    Slice bytes;
    unsigned index;
    hb_font_t *shaper;
    unsigned units_per_em;
    float unit; /* one design unit */
    float ascent, descent, line_gap, x_height, em_ascent, average_width, widest;
    int weight;
    int lightest, boldest; /* that its @font-face rule allows a variable one to be; 0 for any */
    bool is_variable;
    bool is_variant; /* of another face, with its axes or features set */
    hb_feature_t features[LIMIT_FONT_SETTINGS];
    unsigned feature_count;
    bool italic, has_color;
    bool is_loaded; /* from a document set, and so kept only for a while */
    char family[64];
    /* Simple characters are measured from these without shaping. A glyph of 0 is missing. */
    uint16_t glyphs[FACE_SIMPLE_CHARACTERS];
    int16_t advances[FACE_SIMPLE_CHARACTERS];
    int16_t pairs[FACE_SIMPLE_CHARACTERS]
                 [FACE_SIMPLE_CHARACTERS]; /* twice the kerning plus one; 0 until first needed */
    void *ttf_font, *outline_face;         /* SDL2_ttf's and FreeType's, each opened on its first miss */
    float ttf_size;                        /* at which `ttf_font` stands */
} Face;

/* False when the file is missing or no font. */
bool face_open(Face *face, const char *path, unsigned index);
/* The same from a copy of `bytes`, which must be plain TrueType or OpenType. */
bool face_open_copy(Face *face, Slice bytes);
/* After a change in its shaper or its features. */
void face_read_description(Face *face);
/* Leaves it zeroed. */
void face_close(Face *face);
/* How badly a face of this weight and slant suits a request, in the order of CSS Fonts 4, 5.2. */
int face_distance(int weight, bool italic, const FontRequest *request);
/* 0 when the face lacks the character. */
uint32_t face_glyph(const Face *face, uint32_t character);

/* Pixels to a design unit, rounded as FreeType rounds it, and so as Chromium does. */
static inline double face_scale(const Face *face, float size) {
    return (double)(int64_t)((double)(int)(size * 64) * 65536 / face->units_per_em + 0.5) / (65536 * 64);
}

int face_measure_pair(Face *face, hb_buffer_t *buffer, uint8_t first, uint8_t second);
/* The kerning in design units, or PAIR_IS_COMPLEX if the two need shaping, as a ligature does. */
static inline int face_kerning(Face *face, hb_buffer_t *buffer, uint8_t first, uint8_t second) {
    int pair = face->pairs[first][second] ? face->pairs[first][second]
                                          : face_measure_pair(face, buffer, first, second);
    return pair == PAIR_IS_COMPLEX ? pair : pair >> 1;
}
