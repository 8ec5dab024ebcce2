/* The frames of a designed page at 1920x1080, without a display.
 *
 *     frame-speed scroll|motion|slide|whole PAGE ROOT
 *
 * Prints one JSON object of median times in milliseconds: the CPU time of a frame, the wait for it, and a
 * memmove of the screen. Scrolling goes down the page and back; a page that cannot scroll gives a frame of 0.
 * `whole` paints all of one moment again. */
#include "kiosk/commands/commands.h"
#include "shell/compositor/scrolling.h"
#include "shell/compositor/stage_frame.h"
#include "timing.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 61, WIDTH = 1920, HEIGHT = 1080, STEP = 20 };

typedef struct {
    Engine engine;
    Loop loop;
    Kiosk kiosk;
    double frames[ROUNDS], waits[ROUNDS], moves[ROUNDS];
    uint32_t screen[WIDTH * HEIGHT];
} Bench;

/* Returns whether there was a frame. */
static bool make_frame(Bench *bench, const char *kind, int *step) {
    Stage *stage = &bench->kiosk.browser.stage;
    uint64_t frames = stage->display.frames;
    if (!strcmp(kind, "whole"))
        view_invalidate(&stage->view);
    else if (strcmp(kind, "scroll") != 0)
        bench->loop.now += FADE_TIME / ROUNDS;
    else if (!scrolling_move(&stage->view, (Point){0, *step}))
        scrolling_move(&stage->view, (Point){0, *step = -*step});
    stage_show(stage);
    return stage->display.frames > frames;
}

int main(int argc, char **argv) {
    Bench *bench = memory_reserve(sizeof *bench);
    Settings settings;
    Location location;
    settings_init(&settings);
    settings.toolbar = false;
    if (argc < 4 || !location_from_argument(&location, argv[2]))
        return fputs("usage: frame-speed scroll|motion|slide|whole PAGE ROOT\n", stderr), 2;
    settings.engine.moves = !strcmp(argv[1], "motion") || !strcmp(argv[1], "slide");
    string_set(settings.root, sizeof settings.root, slice_of(argv[3]));
    if (!engine_open(&bench->engine, &settings.engine, (Diagnostics){ignore, NULL, false}) ||
        engine_open_set(&bench->engine, &location, settings.root))
        return 1;
    kiosk_start(&bench->kiosk, &bench->engine, &settings, &bench->loop,
                (Bitmap){bench->screen, WIDTH, HEIGHT, WIDTH}, &location);
    stage_show(&bench->kiosk.browser.stage);
    if (!strcmp(argv[1], "slide"))
        display_begin_fade(&bench->kiosk.browser.stage.display, (Transition){TRANSITION_FADE, FADE_TIME});
    for (int round = 0, step = STEP; round < ROUNDS; round++) {
        double start = now(), started_at = milliseconds_of(CLOCK_MONOTONIC);
        bench->frames[round] = make_frame(bench, argv[1], &step) ? now() - start : 0;
        bench->waits[round] = milliseconds_of(CLOCK_MONOTONIC) - started_at;
        start = now();
        memmove(bench->screen, bench->screen + STEP * WIDTH,
                sizeof bench->screen - STEP * sizeof(uint32_t[WIDTH]));
        bench->moves[round] = now() - start;
    }
    printf("{\"frame\":%.3f,\"wait\":%.3f,\"memmove\":%.3f}\n", median(bench->frames, ROUNDS),
           median(bench->waits, ROUNDS), median(bench->moves, ROUNDS));
    return 0;
}
