#include "sources/sets/data_url.h"

/* Takes one byte, or the escape for one. */
static char cut_byte(Slice *text) {
    bool is_escape = text->data[0] == '%' && text->length >= 3 && ascii_hex_value(text->data[1]) >= 0 &&
                     ascii_hex_value(text->data[2]) >= 0;
    char byte = (char)(is_escape ? ascii_hex_value(text->data[1]) * 16 + ascii_hex_value(text->data[2])
                                 : text->data[0]);
    *text = slice_skip(*text, is_escape ? 3 : 1);
    return byte;
}

static int base64_value(char c) {
    if (ascii_is_letter(c))
        return c >= 'a' ? c - 'a' + 26 : c - 'A';
    return ascii_is_digit(c) ? c - '0' + 52 : c == '+' || c == '-' ? 62 : c == '/' || c == '_' ? 63 : -1;
}

void base64_write_decoded(Slice text, Writer *out) {
    uint32_t bits = 0;
    for (int count = 0; text.length && !out->overflowed;) {
        int value = base64_value(cut_byte(&text));
        if (value < 0)
            continue;
        bits = bits << 6 | (uint32_t)value;
        count += 6;
        if (count < 8)
            continue;
        count -= 8;
        writer_put_byte(out, (char)(bits >> count));
    }
}

size_t data_url_read(Slice url, char *buffer, size_t capacity) {
    Writer out = writer_over(buffer, capacity);
    if (slice_ends_with(slice_trim(slice_cut(&url, ',')), "base64"))
        base64_write_decoded(url, &out);
    else
        while (url.length && !out.overflowed)
            writer_put_byte(&out, cut_byte(&url));
    return out.length;
}
