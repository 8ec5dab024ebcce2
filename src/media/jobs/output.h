/* A helper's output: shared memory that it can still write to, but neither shrink nor grow. */
#pragma once

#include <stddef.h>

typedef struct {
    void *bytes;
    size_t size;
} HelperOutput;

/* Returns its descriptor, or -1. */
int helper_share_output(HelperOutput *output, size_t size);
void helper_release_output(HelperOutput *output);
/* Copies its first bytes, and frees them as it goes, so that they are never in memory twice. */
void helper_move_output(const HelperOutput *output, void *target, size_t size);
