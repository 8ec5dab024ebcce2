#include "sources/data/xlsx_text.h"

#include "base/utf8.h"
#include "sources/data/plain_text.h"

void xlsx_text_begin(XlsxText *text, Arena *memory) {
    *text = (XlsxText){.out = writer_in(memory)};
}

/* Japanese text may come with how to read it. */
void xlsx_text_start_tag(XlsxText *text, const Token *tag) {
    text->is_in_reading_aid |= xml_is(tag, "rPh");
    text->is_struck |= xlsx_strikes(tag);
    text->is_in_text = !text->is_in_reading_aid && text->out.buffer && (xml_is(tag, "t") || xml_is(tag, "v"));
}

void xlsx_text_end_tag(XlsxText *text, const Token *tag) {
    text->is_in_reading_aid &= !xml_is(tag, "rPh");
    text->is_struck &= !xml_is(tag, "r");
    text->is_in_text = false;
}

void xlsx_text_data(XlsxText *text, const Token *data) {
    size_t start = text->out.length;
    if (text->is_in_text)
        xml_write_text(data, &text->out);
    if (text->is_in_text && text->is_struck)
        plain_text_strike(&text->out, start);
}

/* As "_x000D_". -1 if `text` does not start with one. */
static int32_t escaped_character(Slice text) {
    int32_t character = 0;
    if (text.length < strlen("_x0000_") || text.data[0] != '_' || text.data[1] != 'x' || text.data[6] != '_')
        return -1;
    for (size_t i = 2; i < 6 && character >= 0; i++)
        character = ascii_hex_value(text.data[i]) < 0 ? -1 : 16 * character + ascii_hex_value(text.data[i]);
    return character;
}

/* In place, since no character is longer than its escape. */
Slice xlsx_text_keep(XlsxText *text, Arena *memory) {
    Writer *out = &text->out;
    Slice rest = writer_text(out);
    for (out->length = 0; rest.length;) {
        int32_t character = escaped_character(rest);
        char bytes[4] = {rest.data[0]};
        size_t length = character < 0 ? 1 : utf8_encode((uint32_t)character, bytes);
        rest = slice_skip(rest, character < 0 ? 1 : strlen("_x0000_"));
        if (!bytes[0] || bytes[0] == '\r')
            continue;
        memcpy(out->buffer + out->length, bytes, length);
        out->length += length;
    }
    Slice kept = writer_keep(out, memory);
    *text = (XlsxText){0};
    return kept;
}
