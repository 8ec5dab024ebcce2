#include "platform/thread_pool.h"
#include "unit/unit.h"

enum { WIDTH = 1100, HEIGHT = 700 };

static uint8_t visits[HEIGHT][WIDTH];

static void visit_strip(const void *context, Rect strip) {
    (void)context;
    for (int y = strip.y; y < rect_bottom(strip); y++)
        for (int x = strip.x; x < rect_right(strip); x++)
            visits[y][x]++;
}

TEST(a_thread_pool_does_each_pixel_of_an_area_once_and_no_other) {
    ThreadPool threads = {0};
    for (int round = 0; round < 20; round++) {
        Rect area = {random_below(100), random_below(100), random_below(1000), random_below(600)};
        memset(visits, 0, sizeof visits);
        thread_pool_share(&threads, area, visit_strip, NULL);
        int wrong = 0;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                wrong += visits[y][x] != rect_contains(area, (Point){x, y});
        assert_int_equal(wrong, 0);
    }
    assert_int_equal(threads.thread_count, thread_pool_count_cores() - 1);
    thread_pool_close(&threads);
}

TEST(a_small_area_starts_no_thread) {
    ThreadPool threads = {0};
    thread_pool_share(&threads, (Rect){0, 0, 300, 300}, visit_strip, NULL);
    assert_false(threads.has_started);
}
