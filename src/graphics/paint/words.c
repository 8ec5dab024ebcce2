#include "graphics/paint/words.h"

#include "base/utf8.h"
#include "graphics/text/direction.h"
#include "graphics/text/shaping.h"

FontId words_font(const Typesetter *typesetter, float size, int weight) {
    FontRequest request = {.families = SLICE("sans-serif"), .size = size, .weight = weight};
    return fonts_choose(typesetter->fonts, &request).id;
}

double words_width(const Typesetter *typesetter, FontId font, Slice text) {
    return shaping_walk(typesetter->fonts, font, text, 0, NULL);
}

Slice words_cut_line(const Typesetter *typesetter, FontId font, Slice *text, double room) {
    Slice line = slice_head(*text, 0);
    for (Slice rest = *text, word; (word = slice_cut_word(&rest)).length;) {
        Slice longer = slice_between(text->data, slice_end(word));
        if (words_width(typesetter, font, longer) > room)
            break;
        line = longer;
    }
    for (Slice rest = line.length ? SLICE("") : *text; rest.length;) {
        utf8_cut(&rest);
        Slice longer = slice_between(text->data, rest.data);
        if (line.length && words_width(typesetter, font, longer) > room)
            break;
        line = longer;
    }
    *text = slice_trim_start(slice_skip(*text, line.length));
    return line;
}
