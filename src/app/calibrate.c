#include "app/calibrate.h"

#include "app/output.h"
#include "document/page/page.h"
#include "platform/replace.h"
#include "screen/calibration.h"
#include "screen/screens.h"
#include "shell/compositor/stage.h"
#include "shell/compositor/stage_frame.h"
#include "shell/compositor/view.h"
#include "shell/ui/overlay.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TARGETS = 5, PATIENCE = 60000 };

static Point target_at(int index, Size size) {
    static const Point eighths[TARGETS] = {{1, 1}, {7, 1}, {7, 7}, {1, 7}, {4, 3}};
    return (Point){size.width * eighths[index].x / 8, size.height * eighths[index].y / 8};
}

typedef struct {
    Screen *screen;
    Loop loop;
    Stage stage;
    Overlay sheet;
    bool has_failed; /* the touches of the last round did not agree */
} Calibrating;

static void present(void *context, const Rect *rects, int count) {
    Screen *screen = context;
    screen->present(screen, rects, count);
}

static void show_target(Calibrating *calibrating, int index) {
    Bitmap screen = calibrating->screen->bitmap;
    Size size = {screen.width, screen.height};
    Values values;
    values_begin(&values);
    values_add_number(&values, values.root, "x", target_at(index, size).x);
    values_add_number(&values, values.root, "y", target_at(index, size).y);
    values_add_number(&values, values.root, "finger", finger_size(size));
    values_add_number(&values, values.root, "number", index + 1);
    values_add_number(&values, values.root, "count", TARGETS);
    values_add_number(&values, values.root, "has_failed", calibrating->has_failed && !index);
    stage_attach(&calibrating->stage, screen, 0);
    overlay_show(&calibrating->sheet, bitmap_rect(&screen), &values);
    stage_show(&calibrating->stage);
}

/* Where the next touch ends. False if the user gives up, or nothing happens for a minute. */
static bool await_touch(Calibrating *calibrating, int index, Point *point) {
    Screen *screen = calibrating->screen;
    int step = screen->must_be_asked ? SCREEN_ASKING_INTERVAL : 1000;
    show_target(calibrating, index);
    for (int waited = 0; waited < PATIENCE;
         waited += poll(&(struct pollfd){screen->descriptor, POLLIN, 0}, 1, step) ? 0 : step) {
        for (Input input; screen->next_input(screen, &input);) {
            if (input.kind == INPUT_QUIT || (input.kind == INPUT_KEY && input.key == KEY_ESCAPE) ||
                !screen->bitmap.pixels)
                return false;
            if (input.kind == INPUT_EXPOSE || input.kind == INPUT_RESIZE)
                show_target(calibrating, index);
            *point = input.point;
            if (input.kind == INPUT_RELEASE)
                return true;
        }
    }
    return false;
}

static bool measure(Engine *engine, Screen *screen, Calibration *calibration) {
    Point touched[TARGETS], targets[TARGETS];
    Calibrating calibrating = {screen, .stage = {present, screen},
                               .sheet = {&calibrating.stage, "calibration", LEVEL_ALERT}};
    Page *page = page_open(engine, PAGE_MAIN);
    if (!page)
        return false;
    stage_start(&calibrating.stage, page, &calibrating.loop);
    calibrating.stage.views.is_blank = true;
    for (;; calibrating.has_failed = true) {
        for (int i = 0; i < TARGETS; i++) {
            if (!await_touch(&calibrating, i, &touched[i]))
                return false;
            targets[i] = target_at(i, (Size){screen->bitmap.width, screen->bitmap.height});
        }
        if (calibration_fit(calibration, touched, targets, TARGETS,
                            (Size){screen->bitmap.width, screen->bitmap.height}))
            return true;
    }
}

int run_calibrate(Engine *engine, const Settings *settings) {
    const char *path = settings->calibration;
    char draft[sizeof(Path) + 8], buffer[256];
    snprintf(draft, sizeof draft, "%s.new", path);
    /* Nobody is to touch five targets and only then hear that the result cannot be kept. */
    int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (file < 0)
        return print_error(path, errno == EACCES
                                     ? "permission denied; run this with sudo, or give --calibration FILE"
                                     : strerror(errno));

    close(file);
    unlink(draft);
    Calibration calibration;
    Screen *screen = screen_open(&settings->display, settings->size, &engine->diagnostics);
    bool is_measured = screen && measure(engine, screen, &calibration);
    if (screen)
        screen->close(screen);
    if (!is_measured)
        return screen ? print_error(path, "left as it was, because the targets were not touched")
                      : EXIT_FAILURE;
    Writer text = writer_over(buffer, sizeof buffer);
    calibration_write(&calibration, &text);
    int fault = file_replace(path, draft, 0644, writer_text(&text));
    return fault ? print_error(path, strerror(fault)) : EXIT_SUCCESS;
}
