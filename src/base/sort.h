/* A stable sort that does not allocate, which the C library's qsort may. */
#pragma once

#include "base/arena.h"

/* Negative when `a` belongs before `b`. */
typedef int (*SortOrder)(const void *a, const void *b);

/* Borrows room for a copy from `scratch`; without it the items stay as they are. */
void sort_stable(void *items, size_t count, size_t item_size, SortOrder order, Arena *scratch);
