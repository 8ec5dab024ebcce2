/* UTF-8, the only encoding above the loader. */
#pragma once

#include "base/slice.h"

enum {
    NO_BREAK_SPACE = 0xA0,
    SOFT_HYPHEN = 0xAD,
    ZERO_WIDTH_SPACE = 0x200B,
    ZERO_WIDTH_JOINER = 0x200D,
    REPLACEMENT_CHARACTER = 0xFFFD,
    LAST_CODE_POINT = 0x10FFFF,
};

/* Takes one character from a non-empty slice. A malformed byte gives U+FFFD. */
uint32_t utf8_cut_multibyte(Slice *text);
static inline uint32_t utf8_cut(Slice *text) {
    uint8_t first = (uint8_t)text->data[0];
    if (first >= 0x80)
        return utf8_cut_multibyte(text);
    text->data++;
    text->length--;
    return first;
}

/* The first or last character, or 0 of an empty slice. */
static inline uint32_t utf8_first(Slice text) {
    return text.length ? utf8_cut(&text) : 0;
}

/* Returns how many bytes it wrote. What is no Unicode scalar value becomes U+FFFD. */
size_t utf8_encode(uint32_t character, char bytes[4]);
/* The length of the longest well-formed prefix. */
size_t utf8_valid_length(Slice text);
static inline bool utf8_is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* Whether it lies in one of the `ranges`, each a first and a last character, in rising order. */
static inline bool unicode_is_among(uint32_t character, const uint32_t ranges[][2], size_t count) {
    for (size_t i = 0; i < count && character >= ranges[i][0]; i++)
        if (character <= ranges[i][1])
            return true;
    return false;
}

/* The character that a Windows-1252 byte stands for. */
uint32_t unicode_from_windows_1252(uint8_t byte);
/* Whether it lies in a block of the scripts that are written from the right. */
static inline bool unicode_is_right_to_left(uint32_t character) {
    return (character >= 0x590 && character < 0x900) || (character >= 0xFB1D && character < 0xFE00) ||
           (character >= 0xFE70 && character < 0xFEFF) || (character >= 0x10800 && character < 0x11000) ||
           (character >= 0x1E800 && character < 0x1F000);
}
/* Those, and the controls that turn text round. */
static inline bool unicode_needs_bidi(uint32_t character) {
    return unicode_is_right_to_left(character) || character == 0x200F || character == 0x202B ||
           character == 0x202E || character == 0x2067;
}
static inline bool unicode_is_thai(uint32_t character) {
    return character > 0xE00 && character < 0xE5C;
}
/* Of a script whose letters join, which letter-spacing must not pull apart (CSS Text 3, 7.2.1). */
bool unicode_is_cursive(uint32_t character);
/* One-to-one case mappings for Latin, Greek, Cyrillic and Armenian. */
uint32_t unicode_upper(uint32_t character);
uint32_t unicode_lower(uint32_t character);
