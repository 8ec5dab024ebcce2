#include "base/secret.h"

/* 0 at the end. */
static char cut_symbol(Slice *rest) {
    while (rest->length && !ascii_is_alphanumeric(rest->data[0]))
        *rest = slice_skip(*rest, 1);
    char symbol = ascii_lower((char)(rest->length ? rest->data[0] : 0));
    *rest = slice_skip(*rest, 1);
    return symbol;
}

size_t secret_length(Slice typed) {
    size_t count = 0;
    while (cut_symbol(&typed))
        count++;
    return count;
}

bool secret_matches(Slice typed, Slice secret) {
    int differences = !secret_length(secret);
    while (typed.length || secret.length)
        differences |= cut_symbol(&typed) ^ cut_symbol(&secret);
    return !differences;
}
