#include "app/check_glyphs.h"

#include "base/utf8.h"

static const char *advice_for(uint32_t character, hb_script_t script) {
    if (hb_unicode_general_category(hb_unicode_funcs_get_default(), character) ==
        HB_UNICODE_GENERAL_CATEGORY_PRIVATE_USE)
        return "it belongs to a private font, which must go in the set's fonts folder";
    if (script == HB_SCRIPT_HAN || script == HB_SCRIPT_HANGUL ||
        (character >= 0x2E80 && character < 0x3400) || (character >= 0xFF00 && character < 0xFFF0))
        return "install fonts-noto-cjk";
    return character >= 0x1F000 && character < 0x1FB00 ? "install fonts-noto-color-emoji"
                                                       : "install fonts-noto-core";
}

void check_glyphs(Page *page, const Diagnostics *diagnostics) {
    Fonts *fonts = &page->font_table;
    uint64_t told[32];
    size_t told_count = 0;
    for (BoxId id = 1; id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        const Font *font = &fonts->fonts[box_style(&page->layout, box)->font.id];
        for (Slice rest = box->kind == BOX_TEXT ? box_text(box) : SLICE("");
             rest.length && told_count < COUNT_OF(told);) {
            const char *start = rest.data;
            uint32_t character = utf8_cut(&rest);
            if (character <= NO_BREAK_SPACE || fonts_is_attached(character) ||
                face_glyph(fonts_face_before(fonts, font, character, utf8_first(rest)), character))
                continue;
            hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), character);
            const char *advice = advice_for(character, script);
            told[told_count] = hash_mix(slice_hash(slice_of(advice)), script);
            size_t earlier = 0;
            while (told[earlier] != told[told_count])
                earlier++;
            if (earlier < told_count)
                continue;
            told_count++;
            diagnostics_report(diagnostics, SEVERITY_WARNING, &page->tree.source,
                               tree_position(&page->tree, box->node),
                               "no installed font has \"%.*s\" (U+%04X); %s",
                               SLICE_ARGUMENTS(slice_between(start, rest.data)), character, advice);
        }
    }
}
