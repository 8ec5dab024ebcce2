#include "cli/calibrate.h"

#include "cli/output.h"
#include "screen/calibration.h"
#include "screen/screens.h"
#include "view/chrome.h"
#include "view/notice.h"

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

static void show_target(Engine *engine, Screen *screen, int index, const char *hint) {
    Size size = {screen->bitmap.width, screen->bitmap.height};
    Canvas canvas = canvas_over(screen->bitmap, bitmap_rect(&screen->bitmap), engine->gamma);
    Point centre = target_at(index, size);
    int radius = chrome_finger(size) / 2;
    canvas_fill(&canvas, canvas.clip, 0xFFEEF1F4);
    for (int ring = 0; ring < 3; ring++) {
        Rounded disc =
            rounded_fully(rect_grown((Rect){centre.x, centre.y, 0, 0}, radius * (5 - 2 * ring) / 5));
        canvas_fill_rounded(&canvas, &disc, NULL, ring % 2 ? COLOR_WHITE : 0xFFC8452D);
    }
    char text[128];
    snprintf(text, sizeof text, "%sTouch the middle of the target (%d of %d).", hint, index + 1, TARGETS);
    notice_paint(&canvas, &(Typesetter){engine->fonts, &engine->glyphs},
                 (Size){size.width, size.height * 3 / 4}, slice_of(text), SLICE(""));
    screen->present(screen, &canvas.clip, 1);
}

/* Where the next touch ends. False if the user gives up, or nothing happens for a minute. */
static bool await_touch(Engine *engine, Screen *screen, int index, const char *hint, Point *point) {
    int step = screen->must_be_asked ? SCREEN_ASKING_INTERVAL : 1000;
    show_target(engine, screen, index, hint);
    for (int waited = 0; waited < PATIENCE;
         waited += poll(&(struct pollfd){screen->descriptor, POLLIN, 0}, 1, step) ? 0 : step) {
        for (Input input; screen->next_input(screen, &input);) {
            if (input.kind == INPUT_QUIT || (input.kind == INPUT_KEY && input.key == KEY_ESCAPE) ||
                !screen->bitmap.pixels)
                return false;
            if (input.kind == INPUT_EXPOSE || input.kind == INPUT_RESIZE)
                show_target(engine, screen, index, hint);
            *point = input.point;
            if (input.kind == INPUT_RELEASE)
                return true;
        }
    }
    return false;
}

static bool measure(Engine *engine, Screen *screen, Calibration *calibration) {
    Point touched[TARGETS], targets[TARGETS];
    for (const char *hint = "";; hint = "Those touches did not agree. ") {
        for (int i = 0; i < TARGETS; i++) {
            if (!await_touch(engine, screen, i, i ? "" : hint, &touched[i]))
                return false;
            targets[i] = target_at(i, (Size){screen->bitmap.width, screen->bitmap.height});
        }
        if (calibration_fit(calibration, touched, targets, TARGETS,
                            (Size){screen->bitmap.width, screen->bitmap.height}))
            return true;
    }
}

int run_calibrate(Engine *engine, const Settings *settings) {
    /* Written beside the old file and renamed, so that a power cut leaves one or the other. */
    const char *path = settings->calibration;
    char draft[sizeof(Path) + 8], buffer[256];
    snprintf(draft, sizeof draft, "%s.new", path);
    int file = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (file < 0)
        return print_error(path, errno == EACCES
                                     ? "permission denied; run this with sudo, or give --calibration FILE"
                                     : strerror(errno));

    Calibration calibration;
    Screen *screen = screen_open(&settings->display, settings->size, &engine->diagnostics);
    bool is_measured = screen && measure(engine, screen, &calibration);
    if (screen)
        screen->close(screen);
    Writer text = writer_over(buffer, sizeof buffer);
    if (is_measured)
        calibration_write(&calibration, &text);
    bool is_stored = is_measured && write(file, buffer, text.length) == (ssize_t)text.length &&
                     fsync(file) == 0 && rename(draft, path) == 0;
    if (!is_stored && screen)
        print_error(path,
                    is_measured ? strerror(errno) : "left as it was, because the targets were not touched");
    close(file);
    unlink(draft);
    return is_stored ? EXIT_SUCCESS : EXIT_FAILURE;
}
