#include "page/measurers.h"

#include "text/breaks.h"
#include "text/direction.h"
#include "text/shaping.h"
#include "text/thai.h"

static FontMetrics choose_font(void *fonts, const FontRequest *request) {
    return fonts_choose(fonts, request);
}

static float measure_text(void *fonts, FontId font, Slice text, uint32_t next) {
    return shaping_width(fonts, font, text, next);
}

static FontMetrics find_tallest_font(void *fonts, FontId font, Slice text) {
    return fonts_tallest(fonts, font, text);
}

static void hyphenate(void *fonts, Slice language, Slice word, bool *points) {
    breaks_hyphenate(fonts, language, word, points);
}

static void find_levels(void *fonts, const uint32_t *characters, size_t count, bool is_rtl, uint8_t *levels) {
    direction_levels(fonts, characters, count, is_rtl, levels);
}

static void mark_words(void *fonts, Slice text, Writer *out) {
    thai_mark_words(fonts, text, out);
}

Measurer measurer_of_fonts(Fonts *fonts) {
    return (Measurer){.text_context = fonts,
                      .font = choose_font,
                      .text_width = measure_text,
                      .tallest_font = find_tallest_font,
                      .may_break = breaks_allowed,
                      .hyphenate = hyphenate,
                      .bidi_levels = find_levels,
                      .mark_words = mark_words,
                      .is_punctuation = breaks_is_punctuation};
}

static FontMetrics guess_font(void *context, const FontRequest *request) {
    Length size = length_from_pixels(request->size);
    page_fonts_ask_ahead(context, request);
    return (FontMetrics){(FontId)request->size,
                         size,
                         size / 4,
                         size + size / 4,
                         request->size / 2,
                         request->size / 2,
                         request->size / 4,
                         request->size / 2,
                         request->size,
                         1};
}

static float guess_width(void *context, FontId font, Slice text, uint32_t next) {
    (void)context;
    (void)next;
    return (float)font * (float)text.length / 2;
}

static FontMetrics no_taller_font(void *context, FontId font, Slice text) {
    (void)context;
    (void)text;
    return (FontMetrics){.id = font};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the measurer decides the signature */
static void leave_whole(void *context, Slice language, Slice word, bool *points) {
    (void)context;
    (void)language;
    (void)word;
    (void)points;
}

static void keep_order(void *context, const uint32_t *characters, size_t count, bool is_rtl,
                       uint8_t *levels) {
    (void)context;
    (void)characters;
    memset(levels, is_rtl, count);
}

static void leave_unmarked(void *context, Slice text, Writer *out) {
    (void)context;
    writer_put(out, text);
}

Measurer measurer_that_guesses(PageFonts *fonts) {
    return (Measurer){.text_context = fonts,
                      .font = guess_font,
                      .text_width = guess_width,
                      .tallest_font = no_taller_font,
                      .may_break = breaks_allowed,
                      .hyphenate = leave_whole,
                      .bidi_levels = keep_order,
                      .mark_words = leave_unmarked,
                      .is_punctuation = breaks_is_punctuation};
}
