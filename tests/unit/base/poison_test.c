#include "unit/unit.h"

#if defined(__SANITIZE_ADDRESS__)
#define IS_GUARDED(byte) __asan_address_is_poisoned(byte)
#else
#define IS_GUARDED(byte) ((void)(byte), POISON_GAP)
#endif

/* In the plain build this shows that guarding costs no memory. */
TEST(asan_sees_past_the_end_of_a_record_in_an_arena_or_a_pool) {
    bool is_sanitized = POISON_GAP;
    Arena *arena = unit_arena();
    char *first = ARENA_TAKE(arena, char, 24), *second = ARENA_TAKE(arena, char, 24);
    assert_int_equal(second - first, 24 + POISON_GAP);
    assert_false(IS_GUARDED(first + 23));
    assert_int_equal(IS_GUARDED(first + 24), is_sanitized);

    Pool pool = pool_carve(arena, 1024, sizeof(uint64_t), "");
    uint64_t *item = POOL_ADD(&pool, uint64_t);
    assert_false(IS_GUARDED(item));
    assert_int_equal(IS_GUARDED(item + 1), is_sanitized);
    arena_rewind(arena, 0);
    assert_int_equal(IS_GUARDED(first), is_sanitized);
}
