#include "media/pictures/peek.h"

#include <unistd.h>

enum { MOST_PEEKS = 1 << 20 };

void peek_into_memory(Peek *peek, Slice bytes) {
    peek_into_file(peek, -1);
    peek->held = bytes;
}

void peek_into_file(Peek *peek, int file) {
    peek->file = file;
    peek->held = SLICE("");
    peek->held_at = peek->count = 0;
    peek->has_run_out = false;
}

static Slice held_from(const Peek *peek, uint64_t at) {
    bool is_held = at >= peek->held_at && at - peek->held_at < peek->held.length;
    return is_held ? slice_skip(peek->held, (size_t)(at - peek->held_at)) : SLICE("");
}

Slice peek_bytes(Peek *peek, uint64_t at, size_t count) {
    enum { COST_OF_READING = 16 };
    if (peek->count >= MOST_PEEKS)
        return SLICE("");
    peek->count++;
    if (held_from(peek, at).length < count && peek->file >= 0) {
        ssize_t got = pread(peek->file, peek->buffer, sizeof peek->buffer, (off_t)at);
        peek->held = (Slice){peek->buffer, got > 0 ? (size_t)got : 0};
        peek->held_at = at;
        peek->count += COST_OF_READING;
    }
    Slice bytes = slice_head(held_from(peek, at), count);
    peek->has_run_out |= bytes.length < count;
    return bytes;
}

uint32_t peek_big(Peek *peek, uint64_t at, size_t count) {
    Slice bytes = peek_bytes(peek, at, count);
    uint32_t value = 0;
    for (size_t i = 0; i < count && bytes.length == count; i++)
        value = value << 8 | (uint8_t)bytes.data[i];
    return value;
}

uint32_t peek_little(Peek *peek, uint64_t at, size_t count) {
    return __builtin_bswap32(peek_big(peek, at, count) << (32 - 8 * count));
}
