#include "screen/board.h"

#include "screen/console.h"
#include "screen/devices.h"
#include "screen/outputs.h"

#include <fcntl.h>
#include <glob.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum { POINTER_RADIUS = 9, POINTER_SIDE = 2 * POINTER_RADIUS + 1 };

typedef struct {
    Screen screen;
    const char *choice;
    Output *output; /* NULL between one driver and the next */
    Devices *devices;
    Rect pointer; /* empty while it is hidden */
    bool is_off;
} Board;

/* A dot with a rim shows on any colour, and looks the same however the screen is turned. */
static void draw_pointer(const Bitmap *bitmap, Rect pointer, Rect visible) {
    for (int y = visible.y; y < rect_bottom(visible); y++) {
        for (int x = visible.x; x < rect_right(visible); x++) {
            double distance = hypot(x - pointer.x - POINTER_RADIUS, y - pointer.y - POINTER_RADIUS);
            unsigned level = (unsigned)(255 * fmin(1, fmax(0, distance - POINTER_RADIUS + 3.5)));
            if (distance <= POINTER_RADIUS - 0.5)
                *bitmap_at(bitmap, x, y) = color_from_rgb(level, level, level);
        }
    }
}

/* The pointer is in the picture only while that is being shown, so painting never meets it. */
static void present(Screen *screen, const Rect *rects, int count) {
    Board *board = (Board *)screen;
    Rect visible = rect_intersection(board->pointer, bitmap_rect(&screen->bitmap));
    uint32_t under[POINTER_SIDE][POINTER_SIDE];
    size_t row_bytes = (size_t)visible.width * sizeof(uint32_t);
    for (int y = 0; y < visible.height; y++)
        memcpy(under[y], bitmap_at(&screen->bitmap, visible.x, visible.y + y), row_bytes);
    draw_pointer(&screen->bitmap, board->pointer, visible);
    if (board->output)
        board->output->show(board->output, &screen->bitmap, rects, count);
    for (int y = 0; y < visible.height; y++)
        memcpy(bitmap_at(&screen->bitmap, visible.x, visible.y + y), under[y], row_bytes);
}

/* It would hide the pointer. */
static bool show_frame(Screen *screen, const VideoFrame *frame, Rect place) {
    Board *board = (Board *)screen;
    Output *output = board->output;
    return output && output->show_frame && (!frame || rect_is_empty(board->pointer)) &&
           output->show_frame(output, frame, place);
}

static void move_pointer(Board *board) {
    Point point;
    Rect whole = bitmap_rect(&board->screen.bitmap), before = board->pointer;
    board->pointer =
        devices_pointer(board->devices, &point)
            ? (Rect){point.x - POINTER_RADIUS, point.y - POINTER_RADIUS, POINTER_SIDE, POINTER_SIDE}
            : (Rect){0};
    Rect rects[] = {rect_intersection(before, whole), rect_intersection(board->pointer, whole)};
    int first = rect_is_empty(rects[0]), count = 2 - first - rect_is_empty(rects[1]);
    if (!rect_equal(before, board->pointer) && count)
        present(&board->screen, rects + first, count);
}

/* Until a display is connected, pages are laid out for a common size. */
static bool fit_bitmap(Board *board) {
    Size size = board->output->size.width ? board->output->size : DEFAULT_SIZE;
    uint32_t *pixels = calloc((size_t)size.width * (size_t)size.height, sizeof *pixels);
    if (!pixels)
        return false;
    free(board->screen.bitmap.pixels);
    board->screen.is_coarse = board->output->is_coarse;
    board->screen.bitmap = (Bitmap){pixels, size.width, size.height, size.width};
    return true;
}

/* True if everything must be shown afresh. During boot, a card's own driver replaces the firmware's
 * framebuffer, and a panel's may load at any time, so the choice is made again. */
static bool follow_displays(Board *board) {
    DisplayNews news = devices_display_news(board->devices);
    Output *output = board->output;
    if (news != DISPLAY_OTHER_DEVICES)
        return news == DISPLAY_REPLUGGED && output && output->reconnect && output->reconnect(output);
    if (output)
        output->close(output);
    char unread[64];
    Writer tried = writer_over(unread, sizeof unread);
    output = board->output = output_choose(board->choice, &tried);
    if (output && board->is_off)
        output->set_power(output, false);
    return output && output->size.width;
}

static bool next_input(Screen *screen, Input *input) {
    Board *board = (Board *)screen;
    if (!board->devices)
        return false;
    if (follow_displays(board)) {
        Size size = board->output->size;
        bool is_other_size = size.width != screen->bitmap.width || size.height != screen->bitmap.height;
        *input = (Input){.kind = is_other_size && fit_bitmap(board) ? INPUT_RESIZE : INPUT_EXPOSE};
        return true;
    }
    if (devices_next(board->devices, (Size){screen->bitmap.width, screen->bitmap.height}, screen->degrees,
                     input))
        return true;
    move_pointer(board);
    return false;
}

/* A panel's backlight is often a device of its own, which the display does not switch. */
static void set_power(Screen *screen, bool on) {
    Board *board = (Board *)screen;
    glob_t found = {0};
    board->is_off = !on;
    if (board->output)
        board->output->set_power(board->output, on);
    glob("/sys/class/backlight/*/bl_power", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        int file = open(found.gl_pathv[i], O_WRONLY | O_CLOEXEC);
        if (file < 0)
            continue;
        /* FB_BLANK_UNBLANK or FB_BLANK_POWERDOWN. If it is refused, the picture is black all the same. */
        (void)!write(file, on ? "0" : "4", 1);
        close(file);
    }
    globfree(&found);
}

static void close_screen(Screen *screen) {
    Board *board = (Board *)screen;
    if (board->is_off)
        set_power(screen, true);
    devices_close(board->devices);
    if (board->output)
        board->output->close(board->output);
    console_release();
    free(screen->bitmap.pixels);
    free(board);
}

Screen *board_open(const char *choice, Writer *tried, const Diagnostics *diagnostics) {
    Board *board = malloc(sizeof *board);
    if (!board)
        return NULL;
    /* Listening starts before choosing, so that a card which appears in between is not missed. */
    *board = (Board){.screen = {.present = present,
                                .show_frame = show_frame,
                                .next_input = next_input,
                                .close = close_screen,
                                .set_power = set_power},
                     .choice = choice,
                     .devices = devices_open(diagnostics)};
    board->output = output_choose(choice, tried);
    if (!board->output || !fit_bitmap(board)) {
        close_screen(&board->screen);
        return NULL;
    }
    console_take();
    /* An earlier Placard may have died with the display off. */
    set_power(&board->screen, true);
    if (!board->devices || !devices_start(board->devices))
        diagnostics_report(diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("placard")}, NULL,
                           "touch and keys will not work, because libinput or udev is not available");
    board->screen.descriptor = board->devices ? devices_descriptor(board->devices) : -1;
    return &board->screen;
}
