#include "base/utf8.h"

#include "base/scan.h"

uint32_t utf8_cut_multibyte(Slice *text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t first = (uint8_t)text->data[0];
    size_t length = first >= 0xF8   ? 0
                    : first >= 0xF0 ? 4
                    : first >= 0xE0 ? 3
                    : first >= 0xC0 ? 2
                                    : 0,
           taken = 1;
    uint32_t character = first & (0x7Fu >> length);
    for (; taken < length && taken < text->length && utf8_is_continuation(text->data[taken]); taken++)
        character = character << 6 | ((uint8_t)text->data[taken] & 0x3Fu);
    *text = slice_skip(*text, taken);
    bool valid = taken == length && character >= smallest[length] && character <= LAST_CODE_POINT &&
                 (character & ~0x7FFu) != 0xD800;
    return valid ? character : REPLACEMENT_CHARACTER;
}

size_t utf8_encode(uint32_t character, char bytes[4]) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (character > LAST_CODE_POINT || (character & ~0x7FFu) == 0xD800)
        character = REPLACEMENT_CHARACTER;
    size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(lead[length] | character);
    return length;
}

size_t utf8_valid_length(Slice text) {
    for (Slice rest = text;;) {
        rest = slice_between(scan_non_ascii(rest.data, slice_end(rest)), slice_end(rest));
        if (!rest.length)
            return text.length;
        const char *start = rest.data;
        if (utf8_cut(&rest) == REPLACEMENT_CHARACTER &&
            !slice_equal(slice_between(start, rest.data), SLICE("\xEF\xBF\xBD")))
            return (size_t)(start - text.data);
    }
}

uint32_t unicode_from_windows_1252(uint8_t byte) {
    static const uint16_t high[32] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                      0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                      0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                      0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

/* Runs of capitals: every `step`th character from `first` to `last` has its small form `shift` later. */
static const struct {
    uint16_t first, last, step;
    int16_t shift;
} capitals[] = {
    {'A', 'Z', 1, 32},      {0xC0, 0xD6, 1, 32},   {0xD8, 0xDE, 1, 32},   {0x100, 0x12E, 2, 1},
    {0x132, 0x136, 2, 1},   {0x139, 0x147, 2, 1},  {0x14A, 0x176, 2, 1},  {0x178, 0x178, 1, -121},
    {0x179, 0x17D, 2, 1},   {0x1A0, 0x1A4, 2, 1},  {0x1AF, 0x1AF, 1, 1},  {0x1CD, 0x1DB, 2, 1},
    {0x1DE, 0x1EE, 2, 1},   {0x1F8, 0x21E, 2, 1},  {0x386, 0x386, 1, 38}, {0x388, 0x38A, 1, 37},
    {0x38C, 0x38C, 1, 64},  {0x38E, 0x38F, 1, 63}, {0x391, 0x3A1, 1, 32}, {0x3A3, 0x3AB, 1, 32},
    {0x3A3, 0x3A3, 1, 31},  {0x400, 0x40F, 1, 80}, {0x410, 0x42F, 1, 32}, {0x460, 0x480, 2, 1},
    {0x48A, 0x4BE, 2, 1},   {0x4D0, 0x52E, 2, 1},  {0x531, 0x556, 1, 48}, {0x1E00, 0x1E94, 2, 1},
    {0x1EA0, 0x1EFE, 2, 1},
};

static bool is_in_run(uint32_t character, size_t run) {
    return character >= capitals[run].first && character <= capitals[run].last &&
           (character - capitals[run].first) % capitals[run].step == 0;
}

uint32_t unicode_upper(uint32_t character) {
    if (character < 0x80)
        return character >= 'a' && character <= 'z' ? character - 32 : character;
    for (size_t run = 0; run < COUNT_OF(capitals); run++)
        if (is_in_run((uint32_t)((int)character - capitals[run].shift), run))
            return (uint32_t)((int)character - capitals[run].shift);
    return character;
}

uint32_t unicode_lower(uint32_t character) {
    if (character < 0x80)
        return (uint32_t)ascii_lower((char)character);
    for (size_t run = 0; run < COUNT_OF(capitals); run++)
        if (is_in_run(character, run))
            return (uint32_t)((int)character + capitals[run].shift);
    return character;
}

/* Arabic but for its digits, Syriac, N'Ko, Mandaic and Mongolian. */
bool unicode_is_cursive(uint32_t character) {
    static const uint32_t ranges[][2] = {{0x620, 0x65F},   {0x66E, 0x6EF},  {0x6FA, 0x77F},
                                         {0x7C0, 0x7FF},   {0x840, 0x8FF},  {0x1820, 0x18AF},
                                         {0xFB50, 0xFDFF}, {0xFE70, 0xFEFC}};
    return unicode_is_among(character, ranges, COUNT_OF(ranges));
}
