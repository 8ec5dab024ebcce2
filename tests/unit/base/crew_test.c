#include "base/crew.h"
#include "unit/unit.h"

enum { WIDTH = 1100, HEIGHT = 700 };

static uint8_t visits[HEIGHT][WIDTH];

static void visit_strip(const void *context, Rect strip) {
    (void)context;
    for (int y = strip.y; y < rect_bottom(strip); y++)
        for (int x = strip.x; x < rect_right(strip); x++)
            visits[y][x]++;
}

TEST(a_crew_does_each_pixel_of_an_area_once_and_no_other) {
    Crew crew = {0};
    for (int round = 0; round < 20; round++) {
        Rect area = {random_below(100), random_below(100), random_below(1000), random_below(600)};
        memset(visits, 0, sizeof visits);
        crew_share(&crew, area, visit_strip, NULL);
        int wrong = 0;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                wrong += visits[y][x] != rect_contains(area, (Point){x, y});
        assert_int_equal(wrong, 0);
    }
    assert_int_equal(crew.thread_count, crew_count_cores() - 1);
    crew_close(&crew);
}

TEST(a_small_area_starts_no_thread) {
    Crew crew = {0};
    crew_share(&crew, (Rect){0, 0, 300, 300}, visit_strip, NULL);
    assert_false(crew.has_started);
}
