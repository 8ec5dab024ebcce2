#include "base/writer.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

Writer writer_in(Arena *arena) {
    return writer_over(arena->base + arena->used, arena_free_bytes(arena));
}

Slice writer_keep(const Writer *writer, Arena *arena) {
    if (writer->overflowed)
        ledger_note_exhausted(arena->ledger, arena->purpose);
    arena_take_bytes(arena, writer->length);
    return writer_text(writer);
}

void writer_flush(Writer *writer) {
    writer->flush(writer->context, writer_text(writer));
    writer->length = 0;
}

void writer_put(Writer *writer, Slice text) {
    while (text.length) {
        Slice part = slice_head(text, writer->capacity - writer->length);
        unpoison(writer->buffer + writer->length, part.length);
        if (part.length)
            memmove(writer->buffer + writer->length, part.data, part.length);
        writer->length += part.length;
        text = slice_skip(text, part.length);
        if (text.length && !writer->flush) {
            writer->overflowed = true;
            return;
        }
        if (text.length)
            writer_flush(writer);
    }
}

void writer_put_string(Writer *writer, const char *string) {
    writer_put(writer, slice_of(string));
}

void writer_put_character(Writer *writer, uint32_t character) {
    char bytes[4];
    writer_put(writer, (Slice){bytes, utf8_encode(character, bytes)});
}

void writer_put_utf16(Writer *writer, Slice bytes, bool big_endian) {
    uint32_t lead = 0;
    for (size_t i = 0; i + 1 < bytes.length; i += 2) {
        uint32_t unit =
            (uint32_t)(uint8_t)bytes.data[i + !big_endian] << 8 | (uint8_t)bytes.data[i + big_endian];
        bool is_trail = lead && (unit & 0xFC00) == 0xDC00;
        if (lead)
            writer_put_character(writer, is_trail ? 0x10000 + ((lead & 0x3FF) << 10) + (unit & 0x3FF)
                                                  : REPLACEMENT_CHARACTER);
        lead = (unit & 0xFC00) == 0xD800 ? unit : 0;
        if (!lead && !is_trail)
            writer_put_character(writer, unit);
    }
}

void writer_repeat(Writer *writer, char byte, size_t count) {
    while (count--)
        writer_put_byte(writer, byte);
}

void writer_format(Writer *writer, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    writer_put_string(writer, text);
}

void writer_put_markup_text(Writer *writer, Slice text) {
    for (size_t i = 0; i < text.length; i++) {
        switch (text.data[i]) {
        case '<': writer_put_string(writer, "&lt;"); break;
        case '>': writer_put_string(writer, "&gt;"); break;
        case '&': writer_put_string(writer, "&amp;"); break;
        case '"': writer_put_string(writer, "&quot;"); break;
        default: writer_put_byte(writer, text.data[i]);
        }
    }
}

void writer_put_json_string(Writer *writer, Slice text) {
    writer_put_byte(writer, '"');
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        if (character == '"' || character == '\\')
            writer_put_byte(writer, '\\');
        if (character < ' ')
            writer_format(writer, "\\u%04x", character);
        else
            writer_put_character(writer, character);
    }
    writer_put_byte(writer, '"');
}

const char *writer_string(Writer *writer) {
    if (writer->length == writer->capacity) {
        writer->overflowed = true;
        writer->length--;
    }
    unpoison(writer->buffer + writer->length, 1);
    writer->buffer[writer->length] = '\0';
    return writer->buffer;
}

bool string_set(char *buffer, size_t capacity, Slice text) {
    Writer writer = writer_over(buffer, capacity);
    writer_put(&writer, text);
    writer_string(&writer);
    return !writer.overflowed;
}
