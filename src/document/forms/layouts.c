#include "document/forms/layouts.h"

#include "base/library.h"
#include "base/utf8.h"
#include "base/writer.h"

#include <stdio.h>
#include <xkbcommon/xkbcommon.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(xkb_context_new) X(xkb_context_unref) X(xkb_keymap_new_from_names) X(xkb_keymap_unref) \
    X(xkb_keymap_key_by_name) X(xkb_keymap_key_get_syms_by_level) X(xkb_keysym_to_utf32)
/* clang-format on */

static struct { FUNCTIONS(LIBRARY_POINTER) } api;

static uint32_t character_on(struct xkb_keymap *keymap, const char *key, xkb_level_index_t level) {
    const xkb_keysym_t *symbols;
    int count = api.xkb_keymap_key_get_syms_by_level(keymap, api.xkb_keymap_key_by_name(keymap, key), 0,
                                                     level, &symbols);
    return count == 1 ? api.xkb_keysym_to_utf32(symbols[0]) : 0;
}

/* Digits and punctuation have a page of their own. */
static void add_letter(Letters *letters, int row, struct xkb_keymap *keymap, const char *key) {
    uint32_t plain = character_on(keymap, key, 0), shifted = character_on(keymap, key, 1);
    bool has_case = unicode_upper(plain) != plain;
    /* Turkish pairs its i's differently, so a capital on the key counts. */
    if (!shifted || (has_case && unicode_lower(shifted) == shifted))
        shifted = unicode_upper(plain);
    bool is_letter = has_case || (plain >= 0x370 && plain < 0x2000 && (plain < 0x660 || plain > 0x66D));
    if (is_letter && letters->counts[row] < MOST_IN_ROW)
        letters->rows[row][letters->counts[row]++] = (Letter){plain, shifted};
}

static void read_keymap(Letters *letters, struct xkb_keymap *keymap) {
    for (int row = 0; row < LETTER_ROWS; row++) {
        for (int column = 1; column <= 12; column++) {
            char key[16];
            snprintf(key, sizeof key, "A%c%02d", "DCB"[row], column);
            add_letter(letters, row, keymap, key);
        }
    }
    add_letter(letters, 1, keymap, "BKSL");
    add_letter(letters, 1, keymap, "TLDE");
}

void layouts_load(Letters *letters, Slice name) {
    static const char *const english[] = {"qwertyuiop", "asdfghjkl", "zxcvbnm"};
    char layout[32], variant[32];
    *letters = (Letters){0};
    string_set(letters->name, sizeof letters->name, name);
    string_set(layout, sizeof layout, slice_cut(&name, '('));
    string_set(variant, sizeof variant, slice_cut(&name, ')'));
    bool is_english = !strcmp(letters->name, "us");
    bool is_open = !is_english &&
                   (api.xkb_context_new || library_open("libxkbcommon.so.0", FUNCTIONS(LIBRARY_NAME), &api));
    struct xkb_context *context = is_open ? api.xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES) : NULL;
    if (context) {
        struct xkb_keymap *keymap = api.xkb_keymap_new_from_names(
            context, &(struct xkb_rule_names){.layout = layout, .variant = variant}, 0);
        if (keymap)
            read_keymap(letters, keymap);
        api.xkb_keymap_unref(keymap);
        api.xkb_context_unref(context);
    }
    for (int row = 0; row < LETTER_ROWS; row++)
        for (const char *at = letters->counts[row] ? "" : english[row]; *at; at++)
            letters->rows[row][letters->counts[row]++] =
                (Letter){(uint32_t)*at, unicode_upper((uint32_t)*at)};
}

Slice layouts_of_language(Slice tag) {
    Slice language = slice_cut(&tag, '-');
    Slice pairs = SLICE(
        "ar:ara be:by bg:bg cs:cz da:dk de:de el:gr es:es et:ee fa:ir fi:fi fr:fr he:il hr:hr hu:hu hy:am is:is "
        "it:it ka:ge lt:lt nb:no nn:no no:no pl:pl pt:pt ro:ro ru:ru sk:sk sl:si sr:rs sv:se tr:tr uk:ua");
    for (Slice pair; (pair = slice_cut_word(&pairs)).length;) {
        char known[4];
        string_set(known, sizeof known, slice_cut(&pair, ':'));
        if (slice_is(language, known))
            return pair;
    }
    return SLICE("us");
}

Slice layouts_accents_of(uint32_t letter) {
    Slice families = SLICE(
        "aàáâäãåæąă cçčć dďđð eéèêëěęė gğģ iîïíìıį lłľļ nñńňņ oôöóòõøœő rř sßšśşș tťțþ uùúûüůűū yÿý zžźż "
        "αά εέ ηή ιίϊΐ οό υύϋΰ ωώ её ьъ гґ اأإآ");
    for (Slice family; (family = slice_cut_word(&families)).length;)
        if (utf8_cut(&family) == letter)
            return family;
    return SLICE("");
}
