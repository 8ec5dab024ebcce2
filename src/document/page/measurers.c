#include "document/page/measurers.h"

#include "document/forms/localise.h"
#include "graphics/text/breaks.h"
#include "graphics/text/direction.h"
#include "graphics/text/shaping.h"
#include "graphics/text/thai.h"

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
    breaks_hyphenate(((Fonts *)fonts)->library, language, word, points);
}

static void find_levels(void *fonts, const uint32_t *characters, size_t count, bool is_rtl, uint8_t *levels) {
    direction_levels(((Fonts *)fonts)->library, characters, count, is_rtl, levels);
}

static void mark_words(void *fonts, Slice text, Writer *out) {
    thai_mark_words(((Fonts *)fonts)->library, text, out);
}

Measurer measurer_of_fonts(Fonts *fonts) {
    return (Measurer){.text_context = fonts,
                      .font = choose_font,
                      .text_width = measure_text,
                      .tallest_font = find_tallest_font,
                      .may_break = breaks_allowed,
                      .hyphenate = hyphenate,
                      .localise = localise_control,
                      .bidi_levels = find_levels,
                      .mark_words = mark_words,
                      .is_punctuation = breaks_is_punctuation};
}

static FontMetrics guess_font(void *context, const FontRequest *request) {
    (void)context;
    return (FontMetrics){.x_height = request->size / 2, .zero_width = request->size / 2};
}

Measurer measurer_that_guesses(void) {
    return (Measurer){.font = guess_font};
}
