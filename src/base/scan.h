/* Finding bytes sixteen at a time. The compiler turns these vectors into SSE2 or NEON.
 * Each function returns the first match, or `end`. */
#pragma once

#include "base/slice.h"

typedef int8_t ScanBytes __attribute__((vector_size(16)));
typedef uint64_t ScanHalves __attribute__((vector_size(16)));

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "scans and pixels assume a little-endian processor");

/* The index of the first lane that a comparison set, or 16. */
static inline int scan_first_lane(ScanBytes lanes) {
    ScanHalves halves = (ScanHalves)lanes;
    return halves[0] ? __builtin_ctzll(halves[0]) / 8 : halves[1] ? 8 + __builtin_ctzll(halves[1]) / 8 : 16;
}

static inline const char *scan_either(const char *at, const char *end, char a, char b) {
    for (ScanBytes bytes; end - at >= 16; at += 16) {
        memcpy(&bytes, at, sizeof bytes);
        int lane = scan_first_lane((bytes == (int8_t)a) | (bytes == (int8_t)b));
        if (lane < 16)
            return at + lane;
    }
    while (at < end && *at != a && *at != b)
        at++;
    return at;
}

static inline const char *scan_non_ascii(const char *at, const char *end) {
    for (ScanBytes bytes; end - at >= 16; at += 16) {
        memcpy(&bytes, at, sizeof bytes);
        int lane = scan_first_lane(bytes < 0);
        if (lane < 16)
            return at + lane;
    }
    while (at < end && (uint8_t)*at < 0x80)
        at++;
    return at;
}
