/* unit-tests [--list | PATTERN] */
#include "unit/unit.h"

#include <stdio.h>

enum { MOST_TESTS = 128, ARENA_BYTES = 64 << 20 };

static struct CMUnitTest tests[MOST_TESTS];
static size_t test_count;
static uint64_t random_state;
static Ledger ledger;
static Arena arena;

static int set_up(void **state) {
    static uint64_t memory[ARENA_BYTES / sizeof(uint64_t)];
    (void)state;
    random_state = 1;
    ledger = (Ledger){0};
    arena = arena_over(memory, sizeof memory, "the test", &ledger);
    return 0;
}

void unit_register(const char *name, CMUnitTestFunction test) {
    tests[test_count++] = (struct CMUnitTest){.name = name, .test_func = test, .setup_func = set_up};
}

int random_below(int limit) {
    return (int)(hash_mix(++random_state, 0) % (uint64_t)limit);
}

Slice random_word(const char *words) {
    int count = 1;
    for (const char *at = words; *at; at++)
        count += *at == ' ';
    return slice_word_at(words, random_below(count));
}

Arena *unit_arena(void) {
    return &arena;
}

int main(int argc, char **argv) {
    if (argc > 1 && !strcmp(argv[1], "--list")) {
        for (size_t i = 0; i < test_count; i++)
            puts(tests[i].name);
        return 0;
    }
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return _cmocka_run_group_tests("unit", tests, test_count, NULL, NULL) != 0;
}
