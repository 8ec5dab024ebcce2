#include "base/slice.h"

int ascii_hex_value(char c) {
    if (ascii_is_digit(c))
        return c - '0';
    c = ascii_lower(c);
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

bool slice_equal_folded(Slice a, Slice b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (ascii_lower(a.data[i]) != ascii_lower(b.data[i]))
            return false;
    return true;
}

bool slice_is(Slice slice, const char *word) {
    for (size_t i = 0; i < slice.length; i++)
        if (!word[i] || ascii_lower(slice.data[i]) != ascii_lower(word[i]))
            return false;
    return !word[slice.length];
}

bool slice_starts_with(Slice slice, const char *prefix) {
    return slice_is(slice_head(slice, strlen(prefix)), prefix);
}

bool slice_ends_with(Slice slice, const char *suffix) {
    size_t length = strlen(suffix);
    return slice.length >= length && slice_is(slice_skip(slice, slice.length - length), suffix);
}

size_t slice_find_byte(Slice slice, char byte) {
    const char *found = slice.length ? memchr(slice.data, byte, slice.length) : NULL;
    return found ? (size_t)(found - slice.data) : slice.length;
}

size_t slice_find_last_byte(Slice slice, char byte) {
    for (size_t i = slice.length; i-- > 0;)
        if (slice.data[i] == byte)
            return i;
    return slice.length;
}

size_t slice_find(Slice slice, Slice needle) {
    const char *found =
        slice.length && needle.length ? memmem(slice.data, slice.length, needle.data, needle.length) : NULL;
    return found ? (size_t)(found - slice.data) : slice.length;
}

size_t slice_find_folded(Slice slice, Slice needle) {
    for (size_t i = 0; needle.length && i + needle.length <= slice.length; i++)
        if (slice_equal_folded((Slice){slice.data + i, needle.length}, needle))
            return i;
    return slice.length;
}

Slice slice_trim_start(Slice slice) {
    size_t spaces = 0;
    while (spaces < slice.length && ascii_is_space(slice.data[spaces]))
        spaces++;
    return slice_skip(slice, spaces);
}

Slice slice_trim(Slice slice) {
    slice = slice_trim_start(slice);
    while (slice.length && ascii_is_space(slice.data[slice.length - 1]))
        slice.length--;
    return slice;
}

Slice slice_cut(Slice *rest, char separator) {
    Slice head = slice_head(*rest, slice_find_byte(*rest, separator));
    *rest = slice_skip(*rest, head.length + 1);
    return head;
}

Slice slice_cut_word(Slice *rest) {
    Slice text = slice_trim_start(*rest);
    size_t length = 0;
    while (length < text.length && !ascii_is_space(text.data[length]))
        length++;
    *rest = slice_skip(text, length);
    return slice_head(text, length);
}

bool slice_has_same_words(Slice a, Slice b) {
    for (Slice word; slice_equal(word = slice_cut_word(&a), slice_cut_word(&b));)
        if (!word.length)
            return true;
    return false;
}

int slice_word_index(Slice word, const char *words) {
    Slice rest = slice_of(words);
    for (int index = 0; rest.length; index++)
        if (slice_equal_folded(slice_cut(&rest, ' '), word))
            return index;
    return -1;
}

Slice slice_word_at(const char *words, int index) {
    Slice rest = slice_of(words);
    while (index-- > 0)
        slice_cut(&rest, ' ');
    return slice_cut(&rest, ' ');
}

bool slice_cut_number(Slice *rest, double *number) {
    const char *at = rest->data, *end = slice_end(*rest);
    bool negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+'))
        at++;
    const char *digits = at;
    double value = 0, divisor = 1;
    for (; at < end && ascii_is_digit(*at); at++)
        value = value < 1e15 ? value * 10 + (*at - '0') : value;
    if (end - at >= 2 && *at == '.' && ascii_is_digit(at[1])) {
        for (at++; at < end && ascii_is_digit(*at); at++) {
            if (divisor >= 1e12)
                continue;
            value = value * 10 + (*at - '0');
            divisor *= 10;
        }
    }
    if (at == digits)
        return false;
    *number = (negative ? -value : value) / divisor;
    *rest = slice_between(at, end);
    return true;
}

bool slice_to_integer(Slice slice, int minimum, int maximum, int *integer) {
    double number;
    if (slice_find_byte(slice, '.') < slice.length || !slice_cut_number(&slice, &number) || slice.length ||
        number < minimum || number > maximum)
        return false;
    *integer = (int)number;
    return true;
}

uint64_t slice_hash(Slice slice) {
    uint64_t hash = slice.length, word = 0;
    size_t at = 0;
    for (; at + sizeof word <= slice.length; at += sizeof word) {
        memcpy(&word, slice.data + at, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (word = 0; at < slice.length; at++)
        word = word << 8 | (uint8_t)slice.data[at];
    return hash_mix(hash, word << 8);
}

uint64_t slice_hash_folded(Slice slice) {
    uint64_t hash = 0xCBF29CE484222325u;
    for (size_t i = 0; i < slice.length; i++)
        hash = (hash ^ (uint8_t)ascii_lower(slice.data[i])) * 0x100000001B3u;
    return hash ^ (hash >> 32);
}
