/* Reading a few bytes here and there in a file, as headers need. Past its end, everything is zero. */
#pragma once

#include "base/slice.h"

enum { PEEK_BYTES = 4096 };

typedef struct {
    int file; /* -1 if `held` is all that there is */
    Slice held;
    uint64_t held_at;
    uint32_t count;   /* of peeks: they run out, so that no file can hold up the screen */
    bool has_run_out; /* something was asked for that lies past the end */
    char buffer[PEEK_BYTES];
} Peek;

/* A stretch of the file. */
typedef struct {
    uint64_t start, end;
} Span;

void peek_into_memory(Peek *peek, Slice bytes);
void peek_into_file(Peek *peek, int file);

/* At most PEEK_BYTES, which hold until the next call. */
Slice peek_bytes(Peek *peek, uint64_t at, size_t count);
/* Numbers of up to four bytes, in either order. */
uint32_t peek_big(Peek *peek, uint64_t at, size_t count);
uint32_t peek_little(Peek *peek, uint64_t at, size_t count);

static inline bool peek_is(Peek *peek, uint64_t at, Slice signature) {
    return slice_equal(peek_bytes(peek, at, signature.length), signature);
}
static inline bool peek_has(Peek *peek, uint64_t at) {
    return peek_bytes(peek, at, 1).length;
}
