#include "graphics/text/shaping.h"

#include "base/utf8.h"
#include "graphics/text/east_asian.h"

#include <math.h>

typedef struct {
    Fonts *fonts;
    const Font *font;
    const GlyphWalk *walk;
    double x;
} Pen;

enum { NEEDS_SHAPING = INT32_MIN, LONGEST_WORD = 1024 };

/* The width in design units, or NEEDS_SHAPING. */
static inline int32_t simple_width(const Pen *pen, Slice text, uint32_t next) {
    Face *face = pen->font->face;
    int32_t width = 0;
    uint8_t previous = 0;
    for (const char *at = text.data, *end = slice_end(text); at < end;) {
        uint8_t slot = (uint8_t)*at++;
        if (slot >= 0x80) {
            Slice rest = slice_between(at - 1, end);
            slot = face_slot(utf8_cut(&rest));
            at = rest.data;
        }
        if (!face->glyphs[slot])
            return NEEDS_SHAPING;
        int kerning = previous ? face_kerning(face, pen->fonts->library->pair_buffer, previous, slot) : 0;
        if (kerning == PAIR_IS_COMPLEX)
            return NEEDS_SHAPING;
        width += kerning + face->advances[slot];
        previous = slot;
    }
    uint8_t following = face_slot(next);
    int kerning = previous && face->glyphs[following]
                      ? face_kerning(face, pen->fonts->library->pair_buffer, previous, following)
                      : 0;
    return width + (kerning == PAIR_IS_COMPLEX ? 0 : kerning);
}

static void put_simple_word(Pen *pen, Slice word, uint32_t next) {
    Face *face = pen->font->face;
    while (word.length) {
        const char *start = word.data;
        uint32_t character = utf8_cut(&word);
        bool is_space = character == ' ' || character == NO_BREAK_SPACE;
        if (!is_space)
            pen->walk->visit(pen->walk->context, &(Glyph){face, face->glyphs[face_slot(character)], character,
                                                          pen->font->request.size, pen->x, 0, false});
        int32_t width =
            simple_width(pen, slice_between(start, word.data), word.length ? utf8_first(word) : next);
        pen->x += width * pen->font->scale + pen->walk->per_letter + (is_space ? pen->walk->per_space : 0);
    }
}

/* Shapes the characters in the buffer, which all come from one face. Each is its own cluster value. */
static void put_run(Pen *pen, Face *face, float size) {
    hb_buffer_t *buffer = pen->fonts->library->buffer;
    hb_buffer_set_content_type(buffer, HB_BUFFER_CONTENT_TYPE_UNICODE);
    hb_buffer_set_cluster_level(buffer, HB_BUFFER_CLUSTER_LEVEL_CHARACTERS);
    bool is_rtl = pen->walk && pen->walk->is_rtl;
    if (pen->walk && pen->walk->has_direction)
        hb_buffer_set_direction(buffer, is_rtl ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_guess_segment_properties(buffer);
    hb_shape(face->shaper, buffer, face->features, face->feature_count);
    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, NULL);
    double scale = face_scale(face, size);
    for (unsigned step = 0; step < count; step++) {
        unsigned i = is_rtl ? count - 1 - step : step;
        uint32_t character = glyphs[i].cluster;
        double start = pen->x;
        pen->x += positions[i].x_advance * scale;
        if (!pen->walk)
            continue;
        bool stands_alone = positions[i].x_advance && glyphs[i].codepoint &&
                            face_glyph(face, character) == glyphs[i].codepoint;
        pen->walk->visit(pen->walk->context,
                         &(Glyph){face, glyphs[i].codepoint, stands_alone ? character : 0, size,
                                  (is_rtl ? -pen->x : start) + positions[i].x_offset * scale,
                                  -positions[i].y_offset * scale, false});
        pen->x += (positions[i].x_advance && !unicode_is_cursive(character) ? pen->walk->per_letter : 0) +
                  (character == NO_BREAK_SPACE || character == ' ' ? pen->walk->per_space : 0);
    }
    hb_buffer_clear_contents(buffer);
}

static void put_upright_run(Pen *pen, Face *face, float size) {
    hb_buffer_t *buffer = pen->fonts->library->buffer;
    hb_buffer_set_content_type(buffer, HB_BUFFER_CONTENT_TYPE_UNICODE);
    hb_buffer_set_direction(buffer, HB_DIRECTION_TTB);
    hb_buffer_guess_segment_properties(buffer);
    hb_shape(face->shaper, buffer, face->features, face->feature_count);
    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, NULL);
    double scale = face_scale(face, size);
    for (unsigned i = 0; i < count; i++) {
        Glyph glyph = {face,
                       glyphs[i].codepoint,
                       0,
                       size,
                       pen->x - positions[i].y_offset * scale,
                       positions[i].x_offset * scale,
                       true};
        pen->x -= positions[i].y_advance * scale;
        if (!pen->walk)
            continue;
        pen->walk->visit(pen->walk->context, &glyph);
        pen->x += (unicode_is_cursive(glyphs[i].cluster) ? 0 : pen->walk->per_letter) +
                  (glyphs[i].cluster == ' ' ? pen->walk->per_space : 0);
    }
    hb_buffer_clear_contents(buffer);
}

/* The larger ranges of UAX 50 that are not turned with their line. */
static bool stands_upright(const FontRequest *request, uint32_t character) {
    static const uint32_t ranges[][2] = {
        {0xA7, 0xA7},     {0xA9, 0xA9},     {0xAE, 0xAE},       {0xBC, 0xBE},
        {0x1100, 0x11FF}, {0x2460, 0x24FF}, {0x25A0, 0x27BF},   {0x2E80, 0xA4CF},
        {0xAC00, 0xD7FF}, {0xF900, 0xFAFF}, {0xFE10, 0xFE1F},   {0xFE30, 0xFE6F},
        {0xFF01, 0xFF60}, {0xFFE0, 0xFFE7}, {0x1F000, 0x1FAFF}, {0x20000, 0x3FFFD}};
    if (request->lettering == LETTERS_MIXED)
        return unicode_is_among(character, ranges, COUNT_OF(ranges));
    return request->lettering == LETTERS_UPRIGHT;
}

/* In some fonts such marks are narrow already. */
static bool is_full_width(const Pen *pen, uint32_t character) {
    const Face *face = fonts_face_for(pen->fonts, pen->font, character);
    return hb_font_get_glyph_h_advance(face->shaper, face_glyph(face, character)) == (int)face->units_per_em;
}

static void put_shaped_word(Pen *pen, Slice word, uint32_t next) {
    const FontRequest *request = &pen->font->request;
    Face *run_face = NULL;
    float run_size = 0;
    void (*put)(Pen *, Face *, float) = put_run;
    uint32_t previous = 0;
    while (word.length) {
        uint32_t character = utf8_cut(&word);
        if (character < ' ' || (character >= 0x7F && character < 0xA0))
            continue;
        bool is_small = request->small_caps && unicode_upper(character) != character;
        if (is_small)
            character = unicode_upper(character);
        float size = is_small ? roundf(request->size * 0.7f) : request->size;
        bool is_joined = previous == ZERO_WIDTH_JOINER && run_face && run_face->has_color;
        Face *face = is_joined || fonts_is_attached(character)
                         ? (run_face ? run_face : pen->font->face)
                         : fonts_face_before(pen->fonts, pen->font, character, utf8_first(word));
        /* An attachment that the face lacks is invisible, unless it is a mark that another face has. */
        if (character >= 0x300 && character < 0x2000 && !face_glyph(face, character))
            face = fonts_face_for(pen->fonts, pen->font, character);
        bool is_upright =
            request->lettering &&
            (fonts_is_attached(character) ? put == put_upright_run : stands_upright(request, character));
        if (run_face && (face != run_face || size != run_size || is_upright != (put == put_upright_run)))
            put(pen, run_face, run_size);
        put = is_upright ? put_upright_run : put_run;
        previous = character;
        run_face = face;
        run_size = size;
        hb_buffer_add(pen->fonts->library->buffer, character, character);
        uint32_t following = word.length ? utf8_first(word) : next;
        if (east_asian_closes_up(character, following) && is_full_width(pen, character) &&
            is_full_width(pen, following)) {
            put(pen, face, size);
            pen->x -= size / 2;
            run_face = NULL;
        }
    }
    if (run_face)
        put(pen, run_face, run_size);
}

double shaping_walk(Fonts *fonts, FontId font, Slice text, uint32_t next, const GlyphWalk *walk) {
    Pen pen = {fonts, &fonts->fonts[font], walk, 0};
    bool may_be_simple = pen.font->is_plain && !(walk && walk->is_rtl);
    while (text.length) {
        size_t length = 1;
        while (text.data[0] != ' ' && length < text.length && text.data[length] != ' ' &&
               (length < LONGEST_WORD || utf8_is_continuation(text.data[length])))
            length++;
        Slice word = slice_head(text, length);
        text = slice_skip(text, length);
        uint32_t following = text.length ? utf8_first(text) : next;
        int32_t width = may_be_simple ? simple_width(&pen, word, following) : NEEDS_SHAPING;
        if (width == NEEDS_SHAPING)
            put_shaped_word(&pen, word, following);
        else if (walk)
            put_simple_word(&pen, word, following);
        else
            pen.x += width * pen.font->scale;
    }
    return pen.x;
}

float shaping_width(Fonts *fonts, FontId id, Slice text, uint32_t next) {
    const Font *font = &fonts->fonts[id];
    int32_t width = font->is_plain && text.length < LONGEST_WORD
                        ? simple_width(&(Pen){.fonts = fonts, .font = font}, text, next)
                        : NEEDS_SHAPING;
    return (float)(width == NEEDS_SHAPING ? shaping_walk(fonts, id, text, next, NULL) : width * font->scale);
}
