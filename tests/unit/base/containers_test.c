#include "base/cache.h"
#include "base/map.h"
#include "base/scan.h"
#include "base/sort.h"
#include "base/utf8.h"
#include "unit/unit.h"

TEST(a_full_pool_returns_null_and_names_itself) {
    Pool pool = pool_carve(unit_arena(), 2 * sizeof(uint64_t), sizeof(uint64_t), "pairs");
    assert_non_null(POOL_ADD(&pool, uint64_t));
    assert_non_null(POOL_ADD(&pool, uint64_t));
    assert_null(pool.ledger->exhausted);
    assert_null(POOL_ADD(&pool, uint64_t));
    assert_string_equal(pool.ledger->exhausted, "pairs");
    assert_null(arena_take(unit_arena(), SIZE_MAX / 2, 4));
}

TEST(a_pool_that_moves_back_keeps_its_records_and_never_grows) {
    enum { ODD_SIZE = 12, ROOM = 41 };
    for (int round = 0; round < 200; round++) {
        Arena whole = arena_carve(unit_arena(), 1024, ""), again = whole;
        arena_carve(&whole, (size_t)random_below(300), "");
        Pool pool = pool_carve(&whole, ROOM * ODD_SIZE + 7, ODD_SIZE, "odd");
        int count = random_between(0, ROOM), spare = random_below(ROOM);
        for (int i = 0; i < count; i++)
            memset(pool_add(&pool, ODD_SIZE), i, ODD_SIZE);
        pool_move_back(&pool, &again, (size_t)(count + spare) * ODD_SIZE);
        assert_ptr_equal(pool.items, again.base);
        assert_true(again.used <= whole.used);
        assert_int_equal(pool.capacity, count + spare < ROOM ? count + spare : ROOM);
        for (int i = 0; i < count * ODD_SIZE; i++)
            assert_int_equal(pool.items[i], i / ODD_SIZE);
    }
}

TEST(a_map_keeps_everything_as_it_grows) {
    Map map = {.arena = unit_arena()};
    for (uint32_t i = 1; i <= 5000; i++)
        assert_true(map_put(&map, hash_mix(i, 7), i));
    for (uint32_t i = 1; i <= 5000; i++)
        assert_int_equal(map_get(&map, hash_mix(i, 7)), i);
    assert_int_equal(map_get(&map, hash_mix(5001, 7)), 0);
}

TEST(the_cache_evicts_the_least_recently_used_and_keeps_the_rest_intact) {
    enum { SIZE = 1 << 14 };
    Cache cache = cache_over(arena_take(unit_arena(), SIZE, 1), SIZE, 128);
    memset(cache_add(&cache, 0, 100), 0xAB, 100);
    for (uint64_t key = 1; key < 1000; key++) {
        size_t size = (size_t)random_between(1, 400);
        memset(cache_add(&cache, key, size), (int)key & 255, size);
        assert_int_equal(((uint8_t *)cache_find(&cache, 0))[99], 0xAB);
        assert_true(key == 1 || *(uint8_t *)cache_find(&cache, key - 1) == ((key - 1) & 255));
    }
    assert_null(cache_find(&cache, 1));
    assert_null(cache_add(&cache, 2000, SIZE));
}

static int by_first(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

TEST(sorting_keeps_equal_items_in_order) {
    int pairs[333][2];
    for (int i = 0; i < (int)COUNT_OF(pairs); i++)
        memcpy(pairs[i], (int[]){random_below(20), i}, sizeof pairs[i]);
    sort_stable(pairs, COUNT_OF(pairs), sizeof pairs[0], by_first, unit_arena());
    for (size_t i = 1; i < COUNT_OF(pairs); i++)
        assert_true(pairs[i - 1][0] < pairs[i][0] ||
                    (pairs[i - 1][0] == pairs[i][0] && pairs[i - 1][1] < pairs[i][1]));
}

TEST(vector_scans_find_a_byte_at_every_position) {
    char text[70];
    for (size_t place = 0; place < sizeof text; place++) {
        memset(text, 'a', sizeof text);
        text[place] = '&';
        assert_ptr_equal(scan_either(text, text + sizeof text, '<', '&'), text + place);
        assert_ptr_equal(scan_either(text, text + place, '<', '&'), text + place);
        text[place] = '\xC3';
        assert_ptr_equal(scan_non_ascii(text, text + sizeof text), text + place);
    }
}

TEST(utf8_round_trips_and_refuses_overlong_forms) {
    for (uint32_t character = 0; character <= LAST_CODE_POINT; character += 37) {
        char bytes[4];
        Slice text = {bytes, utf8_encode(character, bytes)};
        assert_int_equal(utf8_valid_length(text), text.length);
        assert_int_equal(utf8_first(text),
                         character >> 11 == 0xD800 >> 11 ? REPLACEMENT_CHARACTER : character);
    }
    assert_int_equal(utf8_valid_length(SLICE("ab\xC0\x80")), 2);
    assert_int_equal(utf8_valid_length(SLICE("\xED\xA0\x80")), 0);
}
