/* Writers build text in a buffer that the caller owns.
 * With a `flush` function the buffer is a window onto a stream; without one, what does not fit is
 * dropped and `overflowed` says so. */
#pragma once

#include "base/arena.h"

typedef struct {
    char *buffer;
    size_t capacity, length;
    bool overflowed;
    void (*flush)(void *context, Slice text);
    void *context;
} Writer;

static inline Writer writer_over(char *buffer, size_t capacity) {
    return (Writer){.buffer = buffer, .capacity = capacity};
}
static inline Slice writer_text(const Writer *writer) {
    return (Slice){writer->buffer, writer->length};
}

/* Writes into the free end of `arena`. Take nothing else from it before `writer_keep`. */
Writer writer_in(Arena *arena);
/* Claims the text written, or as much as fitted. */
Slice writer_keep(const Writer *writer, Arena *arena);

/* The free end of its buffer, for a caller that fills that by itself and then sets `length`. */
static inline char *writer_room(const Writer *writer) {
    unpoison(writer->buffer + writer->length, writer->capacity - writer->length);
    return writer->buffer + writer->length;
}

void writer_put(Writer *writer, Slice text);
static inline void writer_put_byte(Writer *writer, char byte) {
    if (writer->length < writer->capacity && !POISON_GAP)
        writer->buffer[writer->length++] = byte;
    else
        writer_put(writer, (Slice){&byte, 1});
}
void writer_put_string(Writer *writer, const char *string);
void writer_put_character(Writer *writer, uint32_t character);
void writer_put_utf16(Writer *writer, Slice bytes, bool big_endian);
void writer_repeat(Writer *writer, char byte, size_t count);
/* For numbers and short fixed text: at most 255 bytes a call. */
void writer_format(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Escaped so that it stays text in markup, between tags or inside double quotes. */
void writer_put_markup_text(Writer *writer, Slice text);
/* In double quotes, escaped for JSON. */
void writer_put_json_string(Writer *writer, Slice text);
/* Ends the text with a NUL, cutting it short if need be. */
const char *writer_string(Writer *writer);
void writer_flush(Writer *writer);

/* Copies `text` into a buffer as a C string. False when it had to be cut short. */
bool string_set(char *buffer, size_t capacity, Slice text);
