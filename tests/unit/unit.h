/* Each file registers its tests with TEST, and main.c runs them through cmocka. */
#pragma once

#include "base/writer.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

void unit_register(const char *name, CMUnitTestFunction test);

#define TEST(name) \
    static void name(void **state); \
    __attribute__((constructor)) static void register_##name(void) { \
        unit_register(#name, name); \
    } \
    static void name(void **state __attribute__((unused)))

/* Seeded afresh for each test. */
int random_below(int limit);
static inline int random_between(int low, int high) {
    return low + random_below(high - low + 1);
}
/* One of the space-separated words. */
Slice random_word(const char *words);

/* Emptied for each test. */
Arena *unit_arena(void);
