#include "graphics/text/direction.h"

#include <stdlib.h>

static void resolve_paragraph(const BidiApi *api, const uint32_t *characters, size_t count, bool is_rtl,
                              uint8_t *levels) {
    FriBidiCharType *types = malloc(count * sizeof *types);
    FriBidiBracketType *brackets = malloc(count * sizeof *brackets);
    FriBidiParType base = is_rtl ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
    if (types && brackets) {
        api->fribidi_get_bidi_types(characters, (int)count, types);
        api->fribidi_get_bracket_types(characters, (int)count, types, brackets);
    }
    if (!types || !brackets ||
        !api->fribidi_get_par_embedding_levels_ex(types, brackets, (int)count, &base, (FriBidiLevel *)levels))
        memset(levels, is_rtl, count);
    free(types);
    free(brackets);
}

void direction_levels(FontLibrary *fonts, const uint32_t *characters, size_t count, bool is_rtl,
                      uint8_t *levels) {
    /* FriBidi allocates, so its answers are kept: a page seen again must allocate nothing. */
    uint64_t key =
        hash_mix(slice_hash((Slice){(const char *)characters, count * sizeof *characters}), is_rtl);
    uint8_t *known = cache_find(&fonts->answers, key);
    if (known) {
        memcpy(levels, known, count);
        return;
    }
    memset(levels, is_rtl, count);
    if (!fonts->bidi.fribidi_get_bidi_types &&
        !library_open("libfribidi.so.0", BIDI_FUNCTIONS(LIBRARY_NAME), &fonts->bidi))
        return;
    for (size_t start = 0, end; start < count; start = end + 1) {
        for (end = start; end < count && characters[end] != '\n';)
            end++;
        if (end > start)
            resolve_paragraph(&fonts->bidi, characters + start, end - start, is_rtl, levels + start);
    }
    if ((known = cache_add(&fonts->answers, key, count)))
        memcpy(known, levels, count);
}
