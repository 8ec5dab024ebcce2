/* What the first bytes of a file were enough for. */
#pragma once

typedef enum {
    HEADER_FOUND,
    HEADER_NEEDS_MORE, /* the size lies further in */
    HEADER_UNKNOWN,
} HeaderResult;
