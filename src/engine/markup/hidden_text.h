/* Which parts of a source are not to be seen. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Offsets into it, in order. From an even one up to the next is hidden. */
typedef struct {
    const uint32_t *edges;
    size_t count;
} HiddenText;
