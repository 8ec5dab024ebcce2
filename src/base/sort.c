#include "base/sort.h"

static void merge(char *items, size_t left_size, size_t total_size, size_t item_size, SortOrder order,
                  char *spare) {
    const char *right = items + left_size, *right_end = items + total_size;
    if (order(right, right - item_size) >= 0)
        return;
    const char *left = memcpy(spare, items, left_size), *left_end = spare + left_size;
    for (; left < left_end; items += item_size) {
        const char **next = right < right_end && order(right, left) < 0 ? &right : &left;
        memcpy(items, *next, item_size);
        *next += item_size;
    }
}

void sort_stable(void *items, size_t count, size_t item_size, SortOrder order, Arena *scratch) {
    if (count < 2)
        return;
    size_t mark = scratch->used, size = count * item_size;
    char *spare = arena_take(scratch, count, item_size);
    for (size_t run = item_size; spare && run < size; run *= 2)
        for (size_t at = 0; at + run < size; at += 2 * run)
            merge((char *)items + at, run, size - at < 2 * run ? size - at : 2 * run, item_size, order,
                  spare);
    arena_rewind(scratch, mark);
}
