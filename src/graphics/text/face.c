#include "graphics/text/face.h"

#include "base/utf8.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <SDL_ttf.h>
#include <hb-ot.h>
#include <stdlib.h>

uint8_t face_slot_beyond_latin1(uint32_t character) {
    for (uint8_t slot = 0x80; slot < 0xA0 && character > 0xFF && character <= 0x2122; slot++)
        if (unicode_from_windows_1252(slot) == character)
            return slot;
    return 0;
}

/* The top of the "x", as Chromium takes it when the font does not state it. */
static float x_height_of(const Face *face) {
    hb_position_t height;
    hb_glyph_extents_t extents;
    if (hb_ot_metrics_get_position(face->shaper, HB_OT_METRICS_TAG_X_HEIGHT, &height) && height > 0)
        return (float)height * face->unit;
    return face->glyphs['x'] && hb_font_get_glyph_extents(face->shaper, face->glyphs['x'], &extents)
               ? (float)extents.y_bearing * face->unit
               : 0.56f * face->ascent;
}

/* In ems, or 0 if the table is too short. */
static float measure_at(const Face *face, const char *table_name, unsigned offset) {
    hb_blob_t *table =
        hb_face_reference_table(hb_font_get_face(face->shaper), hb_tag_from_string(table_name, 4));
    unsigned length;
    const uint8_t *bytes = (const uint8_t *)hb_blob_get_data(table, &length);
    int units = length >= offset + 2 ? (int16_t)(bytes[offset] << 8 | bytes[offset + 1]) : 0;
    hb_blob_destroy(table);
    return (float)units * face->unit;
}

/* Those that HarfBuzz does not give. */
static void read_other_measures(Face *face) {
    enum { AVERAGE_WIDTH = 2, ASCENDER = 68, DESCENDER = 70, LEFTMOST = 36, RIGHTMOST = 40 };
    float above = measure_at(face, "OS/2", ASCENDER), below = -measure_at(face, "OS/2", DESCENDER);
    face->em_ascent = above > 0 && below >= 0 ? above / (above + below) : 0.8f;
    face->average_width = measure_at(face, "OS/2", AVERAGE_WIDTH);
    face->widest = measure_at(face, "head", RIGHTMOST) - measure_at(face, "head", LEFTMOST);
    if (face->average_width <= 0)
        face->average_width = (float)face->advances['x'] * face->unit;
}

void face_read_description(Face *face) {
    hb_face_t *tables = hb_font_get_face(face->shaper);
    hb_font_extents_t extents;
    hb_font_get_h_extents(face->shaper, &extents);
    face->units_per_em = hb_face_get_upem(tables);
    face->unit = 1.0f / (float)face->units_per_em;
    face->ascent = (float)extents.ascender * face->unit;
    face->descent = (float)-extents.descender * face->unit;
    face->line_gap = (float)extents.line_gap * face->unit;
    for (unsigned slot = ' '; slot < FACE_SIMPLE_CHARACTERS; slot++) {
        if (slot == 0x7F || slot == SOFT_HYPHEN)
            continue;
        face->glyphs[slot] = (uint16_t)face_glyph(face, unicode_from_windows_1252((uint8_t)slot));
        face->advances[slot] = (int16_t)hb_font_get_glyph_h_advance(face->shaper, face->glyphs[slot]);
    }
    face->x_height = x_height_of(face);
    read_other_measures(face);
    face->is_variable = hb_ot_var_has_data(tables);
    face->has_color = hb_ot_color_has_png(tables) || hb_ot_color_has_layers(tables);
    face->weight = (int)hb_style_get_value(face->shaper, HB_STYLE_TAG_WEIGHT);
    face->italic = hb_style_get_value(face->shaper, HB_STYLE_TAG_ITALIC) > 0 ||
                   hb_style_get_value(face->shaper, HB_STYLE_TAG_SLANT_ANGLE) != 0;
    unsigned size = sizeof face->family;
    if (hb_ot_name_get_utf8(tables, HB_OT_NAME_ID_TYPOGRAPHIC_FAMILY, HB_LANGUAGE_INVALID, &size,
                            face->family))
        return;
    size = sizeof face->family;
    hb_ot_name_get_utf8(tables, HB_OT_NAME_ID_FONT_FAMILY, HB_LANGUAGE_INVALID, &size, face->family);
}

static bool open_blob(Face *face, hb_blob_t *file, unsigned index) {
    if (!file)
        return false;
    hb_face_t *tables = hb_face_create(file, index);
    bool is_font = hb_face_get_glyph_count(tables) > 0;
    if (is_font) {
        unsigned length;
        face->bytes.data = hb_blob_get_data(file, &length);
        face->bytes.length = length;
        face->index = index;
        face->shaper = hb_font_create(tables);
        face_read_description(face);
    }
    hb_face_destroy(tables);
    hb_blob_destroy(file);
    return is_font;
}

bool face_open(Face *face, const char *path, unsigned index) {
    return open_blob(face, hb_blob_create_from_file_or_fail(path), index);
}

bool face_open_copy(Face *face, Slice bytes) {
    return open_blob(
        face,
        hb_blob_create_or_fail(bytes.data, (unsigned)bytes.length, HB_MEMORY_MODE_DUPLICATE, NULL, NULL), 0);
}

void face_close(Face *face) {
    if (face->ttf_font)
        TTF_CloseFont(face->ttf_font);
    if (face->outline_face)
        FT_Done_Face(face->outline_face);
    hb_font_destroy(face->shaper);
    memset(face, 0, sizeof *face);
}

int face_distance(int weight, bool italic, const FontRequest *request) {
    int wanted = request->weight;
    bool is_second_choice = wanted > 500 ? weight < wanted : weight > (wanted >= 400 ? 500 : wanted);
    bool is_lighter_than_regular = wanted >= 400 && wanted <= 500 && weight < wanted;
    return abs(weight - wanted) + 200 * is_lighter_than_regular + 1000 * is_second_choice +
           4000 * (italic != request->italic);
}

uint32_t face_glyph(const Face *face, uint32_t character) {
    hb_codepoint_t glyph = 0;
    hb_font_get_nominal_glyph(face->shaper, character, &glyph);
    return glyph;
}

int face_measure_pair(Face *face, hb_buffer_t *buffer, uint8_t first, uint8_t second) {
    const uint32_t pair[] = {unicode_from_windows_1252(first), unicode_from_windows_1252(second)};
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, pair, 2, 0, 2);
    hb_buffer_set_direction(buffer, HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, HB_SCRIPT_LATIN);
    hb_shape(face->shaper, buffer, face->features, face->feature_count);
    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, NULL);
    bool is_plain = count == 2 && glyphs[0].codepoint == face->glyphs[first] &&
                    glyphs[1].codepoint == face->glyphs[second];
    int kerning = is_plain ? positions[0].x_advance + positions[1].x_advance - face->advances[first] -
                                 face->advances[second]
                           : 0;
    return face->pairs[first][second] = (int16_t)(is_plain ? 2 * kerning + 1 : PAIR_IS_COMPLEX);
}
