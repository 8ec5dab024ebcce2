#include "graphics/text/declared.h"

bool declared_add(DeclaredFonts *declared, DeclaredBy by, DeclaredFont font) {
    if (declared->count == LIMIT_PAGE_FONTS)
        return false;
    declared->fonts[declared->count++] = font;
    declared->rule_count += by == DECLARED_BY_RULE;
    return true;
}

/* A question mark stands for `wildcard`. */
static uint32_t hexadecimal(Slice digits, uint32_t wildcard) {
    uint32_t value = 0;
    for (size_t i = 0; i < digits.length; i++)
        value = value << 4 |
                (ascii_hex_value(digits.data[i]) < 0 ? wildcard : (uint32_t)ascii_hex_value(digits.data[i]));
    return value;
}

/* ranges: "U+" digits ("-" digits)?, separated by commas */
bool declared_ranges_include(Slice ranges, uint32_t character) {
    for (Slice rest = ranges; rest.length;) {
        Slice last = slice_skip(slice_trim(slice_cut(&rest, ',')), 2), first = slice_cut(&last, '-');
        if (character >= hexadecimal(first, 0) && character <= hexadecimal(last.length ? last : first, 15))
            return true;
    }
    return !ranges.length;
}

static Face *lack(DeclaredFonts *declared, FontNeed *need) {
    *need = FONT_LACKING;
    declared->is_lacking = true;
    return declared->stand_in;
}

Face *declared_find(DeclaredFonts *declared, DeclaredBy by, Slice family, const FontRequest *request,
                    uint32_t character) {
    if (by == DECLARED_IN_FOLDER && declared->folder != FONT_TRIED)
        return lack(declared, &declared->folder);
    DeclaredFont *first = declared->fonts + (by == DECLARED_BY_RULE ? 0 : declared->rule_count),
                 *end = declared->fonts + (by == DECLARED_BY_RULE ? declared->rule_count : declared->count),
                 *best = NULL;
    int best_distance = INT32_MAX;
    for (DeclaredFont *font = first; font < end; font++) {
        if (family.length ? !slice_equal_folded(family, font->family)
                          : !font->face || !face_glyph(font->face, character))
            continue;
        int distance =
            face_distance(int_clamp(request->weight, font->lightest, font->boldest), font->italic, request);
        if (distance > best_distance || !declared_ranges_include(font->ranges, character ? character : ' '))
            continue;
        best = font;
        best_distance = distance;
    }
    if (best && !best->face && best->need != FONT_TRIED)
        return lack(declared, &best->need);
    return best ? best->face : NULL;
}

bool declared_has_rule_for(const DeclaredFonts *declared, Slice family) {
    for (size_t i = 0; i < declared->rule_count; i++)
        if (slice_equal_folded(family, declared->fonts[i].family))
            return true;
    return false;
}
