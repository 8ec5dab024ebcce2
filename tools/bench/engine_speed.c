/* Placard's engine, without a display.
 *
 *     engine-speed PAGE LINK_TEXT [CONTROL_TEXT]
 *
 * Prints one JSON object of median CPU times in milliseconds: reading, parsing, styling and laying out the
 * page at 1280x720; then at 1920x1080 a scroll frame, a memmove of the screen, and a tap on the link to its
 * new pixels. With a third argument, the same for a tap on the label of that text. */
#include "document/page/pipeline.h"
#include "kiosk/commands/commands.h"
#include "shell/compositor/scrolling.h"
#include "shell/compositor/stage_frame.h"
#include "timing.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 41, WIDTH = 1920, HEIGHT = 1080, STEP = 20 };

typedef struct {
    Engine engine;
    Loop loop;
    Kiosk kiosk;
    double presented_at, times[5][ROUNDS];
    uint32_t screen[WIDTH * HEIGHT];
} Bench;

static void note_first_frame(void *context, const Rect *rects, int count) {
    Bench *bench = context;
    (void)rects;
    (void)count;
    bench->presented_at = bench->presented_at > 0 ? bench->presented_at : now();
}

/* As on a screen, which does not look ahead for pictures to wait for. */
static void time_scrolls(Bench *bench) {
    bench->engine.jobs.waits = false;
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        scrolling_move(&bench->kiosk.browser.stage.view, (Point){0, STEP});
        stage_show(&bench->kiosk.browser.stage);
        double between = now();
        memmove(bench->screen, bench->screen + STEP * WIDTH,
                sizeof bench->screen - STEP * sizeof(uint32_t[WIDTH]));
        bench->times[1][round] = between - start;
        bench->times[2][round] = now() - between;
    }
    bench->engine.jobs.waits = true;
}

static bool time_taps(Bench *bench, const char *text) {
    Browser *browser = &bench->kiosk.browser;
    char line[256], unused[256];
    Writer out = writer_over(unused, sizeof unused);
    snprintf(line, sizeof line, "tap-link %s", text);
    /* The first tap finds the place, and the others are made there directly. */
    bool is_found =
        command_run(&(CommandContext){&bench->kiosk, &out, &out, .has_virtual_clock = true}, slice_of(line));
    Point point = browser->stage.gestures.touch.start;
    const Location target = browser_page(browser)->location;
    for (int round = 0; is_found && round < ROUNDS; round++) {
        session_go(&browser->session, -1);
        stage_show(&browser->stage);
        double start = now();
        kiosk_input(&bench->kiosk, &(Input){.kind = INPUT_PRESS, .point = point});
        stage_show(&browser->stage);
        bench->presented_at = 0;
        kiosk_input(&bench->kiosk, &(Input){.kind = INPUT_RELEASE, .point = point});
        stage_show(&browser->stage);
        bench->times[3][round] = bench->presented_at - start;
        is_found = !strcmp(browser_page(browser)->location.path, target.path);
    }
    return is_found && history_can_go(&browser->session.navigation.history, -1);
}

static bool time_ticks(Bench *bench, const char *text) {
    char line[256], unused[256];
    Writer out = writer_over(unused, sizeof unused);
    CommandContext context = {&bench->kiosk, &out, &out, .has_virtual_clock = true};
    snprintf(line, sizeof line, "tap-link %s", text);
    if (!command_run(&context, slice_of(line)))
        return false;
    Point point = bench->kiosk.browser.stage.gestures.touch.start;
    snprintf(line, sizeof line, "tap %d %d", point.x, point.y);
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        command_run(&context, slice_of(line));
        bench->times[4][round] = now() - start;
    }
    return true;
}

int main(int argc, char **argv) {
    Bench *bench = memory_reserve(sizeof *bench);
    Browser *browser = &bench->kiosk.browser;
    Settings settings;
    Location location;
    settings_init(&settings);
    settings.toolbar = false;
    settings.engine.runs_scripts = false;
    if (argc < 3 || !engine_open(&bench->engine, &settings.engine, (Diagnostics){ignore, NULL, false}) ||
        !location_from_argument(&location, argv[1]))
        return fputs("usage: engine-speed PAGE LINK_TEXT\n", stderr), 2;
    browser->stage.present = note_first_frame;
    browser->stage.present_context = bench;
    kiosk_start(&bench->kiosk, &bench->engine, &settings, &bench->loop,
                (Bitmap){bench->screen, 1280, 720, 1280}, &location);
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        page_load(browser_page(browser), &location, EXTENT_WHOLE);
        bench->times[0][round] = now() - start;
    }
    kiosk_resize(&bench->kiosk, (Bitmap){bench->screen, WIDTH, HEIGHT, WIDTH});
    stage_show(&browser->stage);
    time_scrolls(bench);
    if (argc > 3 && !time_ticks(bench, argv[3]))
        return fputs("the page has no such label\n", stderr), 1;
    if (!time_taps(bench, argv[2]))
        return fputs("the link leads to no other page\n", stderr), 1;
    printf("{\"load\":%.3f,\"scroll\":%.3f,\"memmove\":%.3f,\"tap\":%.3f,\"tick\":%.3f}\n",
           median(bench->times[0], ROUNDS), median(bench->times[1], ROUNDS), median(bench->times[2], ROUNDS),
           median(bench->times[3], ROUNDS), median(bench->times[4], ROUNDS));
    return 0;
}
