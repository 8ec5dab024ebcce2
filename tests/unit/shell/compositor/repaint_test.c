/* After any sequence of inputs, what has been presented equals a full repaint, pixel for pixel. */
#include "kiosk/commands/commands.h"
#include "shell/compositor/stage_frame.h"
#include "unit/unit.h"

#include <stdio.h>

enum { WIDTH = 320, HEIGHT = 240, STEPS = 350 };

typedef struct {
    uint32_t screen[WIDTH * HEIGHT], presented[WIDTH * HEIGHT];
} Pixels;

static void present(void *context, const Rect *rects, int count) {
    Pixels *pixels = context;
    for (const Rect *rect = rects; rect < rects + count; rect++)
        for (int y = rect->y; y < rect_bottom(*rect); y++)
            memcpy(&pixels->presented[y * WIDTH + rect->x], &pixels->screen[y * WIDTH + rect->x],
                   (size_t)rect->width * sizeof(uint32_t));
}

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static void write_random_command(Writer *line) {
    Slice name = random_word(
        "tap press press move move release drag drag scroll scroll scroll wait wait key key back forward home pinch type");
    int x = random_below(WIDTH), y = random_below(HEIGHT);
    writer_put(line, name);
    if (slice_word_index(name, "tap press move release") >= 0)
        writer_format(line, " %d %d", x, y);
    /* One number to a call, since each processor has its own order for arguments. */
    if (slice_is(name, "drag")) {
        writer_format(line, " %d %d %d", x, y, random_below(WIDTH));
        writer_format(line, " %d", random_below(HEIGHT));
        writer_format(line, " %d", random_below(200));
    }
    if (slice_is(name, "pinch"))
        writer_format(line, " %d %d 100 %d", x, y, random_between(70, 140));
    if (slice_is(name, "scroll")) {
        writer_format(line, " %d", random_between(-150, 300));
        writer_format(line, " %d", random_below(4) ? 0 : random_between(-40, 40));
    }
    if (slice_is(name, "wait"))
        writer_format(line, " %d", random_below(900));
    if (slice_is(name, "type"))
        writer_put_string(line, " l");
    Slice key = random_word("up down down right enter pagedown pageup end home");
    if (slice_is(name, "key"))
        writer_format(line, " %.*s", SLICE_ARGUMENTS(key));
}

static Rect difference_of(const Pixels *pixels) {
    Rect all = {0};
    bool differs = memcmp(pixels->screen, pixels->presented, sizeof pixels->screen) != 0;
    for (int i = 0; differs && i < WIDTH * HEIGHT; i++)
        if (pixels->screen[i] != pixels->presented[i])
            all = rect_union(all, (Rect){i % WIDTH, i / WIDTH, 1, 1});
    return all;
}

static void check_repaints(const char *document, int quarter_turns, size_t memory) {
    /* Blurring in small pieces is slow. */
    int steps = strstr(document, "effects") && memory < 64 << 20 ? STEPS / 4 : STEPS;
    Settings settings;
    settings_init(&settings);
    settings.quarter_turns = quarter_turns;
    settings.engine.memory = memory;
    settings.engine.moves = strstr(document, "moving");
    Engine *engine = ARENA_TAKE(unit_arena(), Engine, 1);
    Kiosk *kiosk = ARENA_TAKE(unit_arena(), Kiosk, 1);
    Stage *stage = &kiosk->browser.stage;
    Loop loop = {0};
    Pixels *pixels = ARENA_TAKE(unit_arena(), Pixels, 1);
    Location start = {0};
    assert_true(engine_open(engine, &settings.engine, (Diagnostics){.listen = ignore}));
    assert_true(path_join(start.path, sizeof start.path, slice_of(engine->share), slice_of(document)));
    stage->present = present;
    stage->present_context = pixels;
    assert_true(
        kiosk_start(kiosk, engine, &settings, &loop, (Bitmap){pixels->screen, WIDTH, HEIGHT, WIDTH}, &start));
    for (int step = 0; step < steps; step++) {
        char buffer[128], unused[256];
        Writer line = writer_over(buffer, sizeof buffer), out = writer_over(unused, sizeof unused);
        write_random_command(&line);
        command_run(&(CommandContext){kiosk, &out, &out, .has_virtual_clock = true}, writer_text(&line));
        /* A full repaint voids the layers, so some steps go without one. */
        if (step % 3 == 0)
            continue;
        memset(pixels->screen, 0x5A, sizeof pixels->screen);
        stage_invalidate(stage);
        stage->present = NULL;
        stage_show(stage);
        stage->present = present;
        Rect wrong = difference_of(pixels);
        if (!rect_is_empty(wrong))
            fail_msg("step %d, \"%s\", on %s: %dx%d pixels at %d, %d", step, writer_string(&line),
                     kiosk_page(kiosk)->location.path, wrong.width, wrong.height, wrong.x, wrong.y);
    }
    kiosk_close(kiosk);
    engine_close(engine);
}

TEST(incremental_equals_full_repaint) {
    check_repaints("tests/shell/browser/pages/rich.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_in_the_demo_set) {
    check_repaints("assets/demo", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_when_rotated) {
    check_repaints("tests/shell/browser/pages/rich.html", 1, 64 << 20);
}

TEST(incremental_equals_full_repaint_when_the_caches_are_small) {
    check_repaints("tests/shell/browser/pages/rich.html", 0, 2 << 20);
}

TEST(incremental_equals_full_repaint_with_fixed_sticky_translucent_and_scrolling_boxes) {
    check_repaints("tests/shell/browser/pages/planes.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_with_bars_that_stand_still) {
    check_repaints("tests/shell/browser/pages/bars.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_with_frosted_panes_over_a_fixed_backdrop) {
    check_repaints("tests/shell/browser/pages/frosted.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_with_effects) {
    check_repaints("tests/shell/browser/pages/effects.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_with_effects_and_no_room_for_layers) {
    check_repaints("tests/shell/browser/pages/effects.html", 0, 6 << 20);
}

TEST(incremental_equals_full_repaint_with_animations) {
    check_repaints("tests/shell/browser/pages/moving.html", 0, 64 << 20);
}

TEST(incremental_equals_full_repaint_with_animations_and_no_room_for_layers) {
    check_repaints("tests/shell/browser/pages/moving.html", 0, 6 << 20);
}

TEST(incremental_equals_full_repaint_in_areas_that_move_their_pixels) {
    check_repaints("tests/shell/browser/pages/areas.html", 0, 64 << 20);
}
