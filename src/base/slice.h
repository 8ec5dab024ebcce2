/* Slices: strings as a pointer and a length. A slice never owns its bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *data;
    size_t length;
} Slice;

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define SLICE(literal) ((Slice){"" literal, sizeof(literal) - 1})
/* Marks a message that a visitor or an owner may see, for the catalogues of platform/words.h. */
#define N_(message) message
/* The two arguments of printf's "%.*s". */
#define SLICE_ARGUMENTS(slice) (int)(slice).length, (slice).length ? (slice).data : ""

static inline bool ascii_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f';
}
static inline bool ascii_is_digit(char c) {
    return c >= '0' && c <= '9';
}
static inline bool ascii_is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}
static inline bool ascii_is_alphanumeric(char c) {
    return ascii_is_letter(c) || ascii_is_digit(c);
}
static inline char ascii_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c + 32 : c);
}
/* The value of a hexadecimal digit, or -1. */
int ascii_hex_value(char c);

static inline Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}
static inline Slice slice_between(const char *start, const char *end) {
    return (Slice){start, (size_t)(end - start)};
}
static inline const char *slice_end(Slice slice) {
    return slice.length ? slice.data + slice.length : slice.data;
}
static inline Slice slice_head(Slice slice, size_t count) {
    return (Slice){slice.data, count < slice.length ? count : slice.length};
}
static inline Slice slice_skip(Slice slice, size_t count) {
    return count < slice.length ? (Slice){slice.data + count, slice.length - count}
                                : (Slice){slice_end(slice), 0};
}
static inline bool slice_equal(Slice a, Slice b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

/* "Folded" means ignoring ASCII letter case. */
bool slice_equal_folded(Slice a, Slice b);
/* These three compare folded, as keywords and file extensions are. */
bool slice_is(Slice slice, const char *word);
bool slice_starts_with(Slice slice, const char *prefix);
bool slice_ends_with(Slice slice, const char *suffix);

/* Searches return `slice.length` when there is no match. */
size_t slice_find_byte(Slice slice, char byte);
size_t slice_find_last_byte(Slice slice, char byte);
size_t slice_find(Slice slice, Slice needle);
size_t slice_find_folded(Slice slice, Slice needle);

Slice slice_trim_start(Slice slice);
Slice slice_trim(Slice slice);
static inline bool slice_is_blank(Slice slice) {
    return slice_trim_start(slice).length == 0;
}

/* Returns what precedes the first `separator`, and leaves what follows it in `rest`. */
Slice slice_cut(Slice *rest, char separator);
/* Takes the next white-space-separated word; empty when there is none. */
Slice slice_cut_word(Slice *rest);
/* Whatever white space is between them. */
bool slice_has_same_words(Slice a, Slice b);
/* The position of `word` among the space-separated `words`, compared folded, or -1. */
int slice_word_index(Slice word, const char *words);
/* The word at `index` of the space-separated `words`. */
Slice slice_word_at(const char *words, int index);

/* Takes a decimal number with optional sign and fraction from the front, in any locale. */
bool slice_cut_number(Slice *rest, double *number);
/* The whole slice as an integer within the bounds. */
bool slice_to_integer(Slice slice, int minimum, int maximum, int *integer);

uint64_t slice_hash(Slice slice);
uint64_t slice_hash_folded(Slice slice);
static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
    hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93u;
    return (hash ^ (hash >> 29)) + 1;
}

/* For two numbers of which neither is a hash. hash_mix would take 1 and 2 for the same as 0 and 3. */
static inline uint64_t hash_pair(uint64_t first, uint64_t second) {
    return hash_mix(hash_mix(0, first), second);
}
