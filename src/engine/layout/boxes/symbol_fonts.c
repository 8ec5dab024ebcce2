#include "engine/layout/boxes/symbol_fonts.h"

#include "base/utf8.h"

typedef struct {
    uint8_t code;
    uint16_t character;
} Symbol;

/* Those that Word's lists and its automatic corrections use. Each list ends with a zero. */
static const Symbol symbol[] = {{0x2D, 0x2212},
                                {0xA7, 0x2663},
                                {0xA8, 0x2666},
                                {0xA9, 0x2665},
                                {0xAA, 0x2660},
                                {0xAC, 0x2190},
                                {0xAE, 0x2192},
                                {0xB7, 0x2022},
                                {0xDE, 0x21D2},
                                {0xE0, 0x25CA},
                                {0}};
static const Symbol wingdings[] = {{0x28, 0x260E}, {0x2A, 0x2709}, {0x46, 0x261E},
                                   {0x4A, 0x263A}, {0x4C, 0x2639}, {0x6C, 0x25CF},
                                   {0x6D, 0x274D}, {0x6E, 0x25A0}, {0x6F, 0x25A1},
                                   {0x70, 0x25A1}, {0x71, 0x2751}, {0x72, 0x2752},
                                   {0x73, 0x2B27}, {0x74, 0x29EB}, {0x75, 0x25C6},
                                   {0x76, 0x2756}, {0x77, 0x2B25}, {0x9F, 0x2022},
                                   {0xA1, 0x25CB}, {0xA4, 0x25C9}, {0xA7, 0x25AA},
                                   {0xA8, 0x25FB}, {0xAB, 0x2605}, {0xD8, 0x27A2},
                                   {0xDF, 0x2190}, {0xE0, 0x2192}, {0xE8, 0x2794},
                                   {0xF0, 0x21E8}, {0xFB, 0x2718}, {0xFC, 0x2714},
                                   {0xFD, 0x2612}, {0xFE, 0x2611}, {0}};

/* A code is written as the character that Windows-1252 has there, or moved into the private use area. */
static uint32_t translate(const Symbol *symbols, uint32_t character) {
    enum { PRIVATE_OFFSET = 0xF000 };
    for (; symbols->code; symbols++)
        if (character == unicode_from_windows_1252(symbols->code) ||
            character == PRIVATE_OFFSET + (uint32_t)symbols->code)
            return symbols->character;
    return character;
}

Slice symbol_fonts_translate(Slice families, Slice text, Arena *arena) {
    /* Nearly all text leaves here. */
    if (families.length < 2 || (families.data[1] != 'y' && families.data[0] != 'w'))
        return text;
    int font = slice_word_index(slice_cut(&families, ','), "symbol wingdings");
    if (font < 0)
        return text;
    Writer out = writer_in(arena);
    while (text.length)
        writer_put_character(&out, translate(font ? wingdings : symbol, utf8_cut(&text)));
    return writer_keep(&out, arena);
}
