#include "engine/markup/references.h"

#include "base/utf8.h"

#include "engine/markup/reference_table.inc"

/* The characters that `name` stands for, or NULL. */
static const char *find_named(Slice name) {
    size_t low = 0, high = COUNT_OF(reference_offsets);
    while (low < high) {
        size_t middle = (low + high) / 2;
        const char *entry = reference_text + reference_offsets[middle];
        int order = strncmp(entry, name.data, name.length);
        if (order == 0 && !entry[name.length])
            return entry + name.length + 1;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

/* Both decoders take the text after "&" and return how much of it they used. */
static size_t decode_named(Slice text, ReferencePlace place, Writer *out) {
    size_t length = 0;
    while (length < text.length && length < LONGEST_REFERENCE && ascii_is_alphanumeric(text.data[length]))
        length++;
    if (length < text.length && text.data[length] == ';')
        length++;
    /* Only the oldest names work without a semicolon, and those may run into other letters. */
    for (; length >= 2; length = length > LONGEST_BARE_REFERENCE ? LONGEST_BARE_REFERENCE : length - 1) {
        const char *characters = find_named(slice_head(text, length));
        if (!characters)
            continue;
        bool continues_a_query = text.data[length - 1] != ';' && length < text.length &&
                                 (text.data[length] == '=' || ascii_is_alphanumeric(text.data[length]));
        if (place == REFERENCES_IN_ATTRIBUTE && continues_a_query)
            return 0;
        writer_put_string(out, characters);
        return length;
    }
    return 0;
}

static size_t decode_numeric(Slice text, Writer *out) {
    int base = slice_starts_with(text, "#x") ? 16 : 10;
    size_t first = base == 16 ? 2 : 1, at = first;
    int number = 0;
    for (int digit; at < text.length && (digit = ascii_hex_value(text.data[at])) >= 0 && digit < base; at++)
        if (number <= LAST_CODE_POINT)
            number = number * base + digit;
    if (at == first)
        return 0;
    writer_put_character(out, number == 0      ? REPLACEMENT_CHARACTER
                              : number < 0x100 ? unicode_from_windows_1252((uint8_t)number)
                                               : (uint32_t)number);
    return at + (at < text.length && text.data[at] == ';');
}

void references_decode(Slice text, ReferencePlace place, Writer *out) {
    for (size_t plain; (plain = slice_find_byte(text, '&')) < text.length;) {
        writer_put(out, slice_head(text, plain));
        text = slice_skip(text, plain + 1);
        size_t used =
            slice_starts_with(text, "#") ? decode_numeric(text, out) : decode_named(text, place, out);
        if (!used)
            writer_put_byte(out, '&');
        text = slice_skip(text, used);
    }
    writer_put(out, text);
}
