#include "graphics/text/breaks.h"

#include "base/unicode.h"
#include "base/utf8.h"
#include "base/writer.h"

#include <stdio.h>
#include <stdlib.h>

#include <glob.h>
#include <hyphen.h>

static bool is_among(uint32_t character, const char *set) {
    return character && strchr(set, (int)character);
}

static bool ascii_allows(BreakContext before, uint32_t next) {
    /* A minus sign stays with its number. */
    if (before.previous == '-' && ascii_is_digit((char)next))
        return before.earlier < 0x80 && ascii_is_alphanumeric((char)before.earlier);
    if (before.previous == '-')
        return !is_among(next, "!$),./:;?]}");
    if (before.previous == '?')
        return !is_among(next, "!\"'),./:;?]}");
    return is_among(next, "(<[{") && is_among(before.previous, "!\"#%&)*+,.:;=>\\]|}~");
}

/* Accented letters and quotation marks, on either side of which UAX 14 never breaks. */
static bool is_glued(uint32_t character) {
    return character < 0x80
               ? ascii_is_alphanumeric((char)character)
               : (character >= 0xC0 && character < 0x2B0) || (character >= 0x2018 && character <= 0x201D);
}

static bool is_half_of_flag(uint32_t character) {
    return character >= 0x1F1E6 && character <= 0x1F1FF;
}

/* Debian's libunibreak is older than most emoji, and aborts on a flag. They all break as ideographs do. */
static uint32_t as_known(uint32_t character) {
    if (character == 0xFFFF) /* its mark for the end of the text */
        return 0xFFFD;
    return character >= 0x1F000 && character < 0x1FB00 ? 0x4E00 : character;
}

static bool is_inside_emoji(BreakContext before, uint32_t next) {
    return before.previous == ZERO_WIDTH_JOINER || (next >= 0x1F3FB && next <= 0x1F3FF) ||
           (is_half_of_flag(before.previous) && is_half_of_flag(next));
}

bool breaks_allowed(BreakContext before, uint32_t next) {
    if (is_glued(before.previous) && is_glued(next))
        return false;
    if (before.previous < 0x80 && next < 0x80)
        return ascii_allows(before, next);
    if (is_inside_emoji(before, next))
        return false;
    const uint32_t text[] = {before.earlier ? as_known(before.earlier) : 'a', as_known(before.previous),
                             as_known(next)};
    return unicode_allows_break(text);
}

/* "de-CH" looks for hyph_de_CH.dic, then hyph_de_DE.dic, then any hyph_de*.dic. */
static HyphenDict *load_patterns(Slice language) {
    char code[4] = {0}, region[3] = {0}, own_region[3] = {0}, pattern[160];
    size_t length = 0;
    for (; length < 3 && length < language.length && ascii_is_letter(language.data[length]); length++)
        code[length] = ascii_lower(language.data[length]);
    for (size_t i = 0; i < 2 && length; i++) {
        own_region[i] = (char)((strcmp(code, "en") ? code : "us")[i] & ~0x20);
        region[i] = (char)(language.length == length + 3 && ascii_is_letter(language.data[length + 1 + i])
                               ? language.data[length + 1 + i] & ~0x20
                               : own_region[i]);
    }
    snprintf(pattern, sizeof pattern, "/usr/share/hyphen/hyph_%s{_%s,_%s,_*,}.dic", code, region, own_region);
    glob_t found;
    HyphenDict *patterns =
        length && glob(pattern, GLOB_BRACE, NULL, &found) == 0 ? hnj_hyphen_load(found.gl_pathv[0]) : NULL;
    if (length)
        globfree(&found);
    return patterns;
}

static HyphenDict *patterns_for(FontLibrary *fonts, Slice language) {
    language =
        slice_head(language.length ? language : SLICE("en-US"), sizeof fonts->dictionaries[0].language - 1);
    for (HyphenDictionary *entry = fonts->dictionaries;
         entry < fonts->dictionaries + COUNT_OF(fonts->dictionaries); entry++) {
        if (!entry->language[0]) {
            memcpy(entry->language, language.data, language.length);
            entry->patterns = load_patterns(language);
        }
        if (slice_is(language, entry->language))
            return entry->patterns;
    }
    return NULL;
}

/* A bit for each byte that a hyphen may precede. */
static uint64_t find_points(HyphenDict *patterns, Slice word) {
    enum { LEAST_LETTERS = 5, MOST_BYTES = 63 };
    char letters[MOST_BYTES + 1], marks[MOST_BYTES + 6] = {0};
    uint8_t offsets[MOST_BYTES + 1];
    Writer writer = writer_over(letters, sizeof letters);
    size_t count = 0;
    for (Slice rest = slice_head(word, MOST_BYTES); rest.length;) {
        offsets[count] = (uint8_t)(rest.data - word.data);
        uint32_t character = unicode_lower(utf8_cut(&rest));
        bool is_letter = character < 0x80
                             ? ascii_is_letter((char)character)
                             : character >= 0xC0 && character < (patterns->utf8 ? 0x2000u : 0x100u);
        if (!is_letter && count)
            break;
        if (!is_letter)
            continue;
        if (patterns->utf8)
            writer_put_character(&writer, character);
        else
            writer_put_byte(&writer, (char)character);
        count++;
    }
    if (count < LEAST_LETTERS || writer.overflowed)
        return 0;
    char **spellings = NULL;
    int *positions = NULL, *cuts = NULL;
    int length = (int)writer.length;
    hnj_hyphen_hyphenate3(patterns, writer_string(&writer), length, marks, NULL, &spellings, &positions,
                          &cuts, 2, 3, 2, 3);
    uint64_t points = 0;
    /* Breaks that change the spelling are left out. */
    for (size_t i = 0; i + 1 < count; i++)
        if (marks[i] & 1 && !(spellings && spellings[i]))
            points |= (uint64_t)1 << offsets[i + 1];
    for (int i = 0; spellings && i < length; i++)
        free(spellings[i]);
    free((void *)spellings);
    free(positions);
    free(cuts);
    return points;
}

void breaks_hyphenate(FontLibrary *fonts, Slice language, Slice word, bool *points) {
    HyphenDict *patterns = patterns_for(fonts, language);
    if (!patterns)
        return;
    /* libhyphen allocates for each word, so its answers are kept: a page seen again must allocate nothing. */
    uint64_t key = hash_mix(slice_hash(word), slice_hash(language)),
             *known = cache_find(&fonts->answers, key);
    if (!known) {
        known = cache_add(&fonts->answers, key, sizeof *known);
        *known = find_points(patterns, word);
    }
    for (size_t i = 0; i < word.length && i < 64; i++)
        points[i] = *known >> i & 1;
}

void breaks_close_dictionaries(FontLibrary *fonts) {
    for (size_t i = 0; i < COUNT_OF(fonts->dictionaries); i++)
        if (fonts->dictionaries[i].patterns)
            hnj_hyphen_free(fonts->dictionaries[i].patterns);
}

bool breaks_is_punctuation(uint32_t character, bool may_open) {
    utf8proc_category_t category = unicode_category(character);
    return category >= (may_open ? UTF8PROC_CATEGORY_PS : UTF8PROC_CATEGORY_PE) &&
           category <= UTF8PROC_CATEGORY_PO;
}
