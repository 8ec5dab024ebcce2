#include "screen/board.h"

#include "screen/backlight.h"
#include "screen/cec.h"
#include "screen/console.h"
#include "screen/devices.h"
#include "screen/outputs.h"

#include <math.h>
#include <stdlib.h>

enum { POINTER_RADIUS = 9, POINTER_SIDE = 2 * POINTER_RADIUS + 1 };

typedef struct {
    Screen screen;
    const DisplayOptions *options;
    SDL_Surface *frame;
    Bitmap whole; /* its pixels: the screen's bitmap, and a black margin for overscan */
    Point margin;
    Output *output; /* NULL between one driver and the next */
    Devices *devices;
    Rect pointer; /* empty while it is hidden */
    Cec cec;
    bool has_sought_cec; /* since the display or the adapters last changed */
    int brightness;      /* 0 to leave it alone */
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
static void show(Board *board, const Rect *rects, int count) {
    Rect visible = rect_intersection(board->pointer, bitmap_rect(&board->whole));
    uint32_t under[POINTER_SIDE][POINTER_SIDE];
    size_t row_bytes = (size_t)visible.width * sizeof(uint32_t);
    for (int y = 0; y < visible.height; y++)
        memcpy(under[y], bitmap_at(&board->whole, visible.x, visible.y + y), row_bytes);
    draw_pointer(&board->whole, board->pointer, visible);
    if (board->output)
        board->output->show(board->output, &board->whole, rects, count);
    for (int y = 0; y < visible.height; y++)
        memcpy(bitmap_at(&board->whole, visible.x, visible.y + y), under[y], row_bytes);
}

static void present(Screen *screen, const Rect *rects, int count) {
    Board *board = (Board *)screen;
    Rect moved[32];
    for (int done = 0, batch; done < count; done += batch) {
        batch = int_min(count - done, (int)COUNT_OF(moved));
        for (int i = 0; i < batch; i++) {
            bool is_all = rect_equal(rects[done + i], bitmap_rect(&screen->bitmap));
            moved[i] = is_all ? bitmap_rect(&board->whole)
                              : rect_moved(rects[done + i], board->margin.x, board->margin.y);
        }
        show(board, moved, batch);
    }
}

/* A frame would hide the pointer, and the margin if it sticks out. */
static bool show_frame(Screen *screen, const VideoFrame *frame, Rect place) {
    Board *board = (Board *)screen;
    Output *output = board->output;
    bool hides_margin =
        board->margin.x && !rect_equal(rect_intersection(place, bitmap_rect(&screen->bitmap)), place);
    if (!output || !output->show_frame || (frame && (hides_margin || !rect_is_empty(board->pointer))))
        return false;
    return output->show_frame(output, frame, rect_moved(place, board->margin.x, board->margin.y));
}

static void move_pointer(Board *board) {
    Point point;
    Rect whole = bitmap_rect(&board->whole), before = board->pointer;
    board->pointer =
        devices_pointer(board->devices, &point)
            ? (Rect){point.x - POINTER_RADIUS, point.y - POINTER_RADIUS, POINTER_SIDE, POINTER_SIDE}
            : (Rect){0};
    Rect rects[] = {rect_intersection(before, whole), rect_intersection(board->pointer, whole)};
    int first = rect_is_empty(rects[0]), count = 2 - first - rect_is_empty(rects[1]);
    if (!rect_equal(before, board->pointer) && count)
        show(board, rects + first, count);
}

static int margin_of(Overscan overscan, int side) {
    return int_min(side / 4, overscan.is_share ? side * overscan.amount / 100 : overscan.amount);
}

/* Until a display is connected, pages are laid out for a common size. */
static bool fit_bitmap(Board *board) {
    Size size = board->output && board->output->size.width ? board->output->size : DEFAULT_SIZE;
    SDL_Surface *frame = screen_create_frame(size);
    if (!frame)
        return false;
    screen_free_frame(board->frame);
    board->frame = frame;
    board->whole = screen_bitmap_of(frame);
    Point margin = board->margin = (Point){margin_of(board->options->overscan, size.width),
                                           margin_of(board->options->overscan, size.height)};
    board->screen.is_coarse = board->output && board->output->is_coarse;
    board->screen.bitmap = (Bitmap){bitmap_at(&board->whole, margin.x, margin.y), size.width - 2 * margin.x,
                                    size.height - 2 * margin.y, board->whole.stride};
    return true;
}

static void set_brightness(Screen *screen, int percent) {
    ((Board *)screen)->brightness = percent;
    if (percent)
        backlight_set_brightness(percent);
}

/* True if everything must be shown afresh. During boot, a card's own driver replaces the firmware's
 * framebuffer, and a panel's may load at any time, so the choice is made again. */
static bool follow_displays(Board *board, unsigned news) {
    Output *output = board->output;
    if (!(news & DISPLAY_OTHER_DEVICES))
        return news & DISPLAY_REPLUGGED && output && output->reconnect && output->reconnect(output);
    if (output)
        output->close(output);
    char unread[64];
    Writer tried = writer_over(unread, sizeof unread);
    output = board->output = output_choose(board->options, &tried);
    if (output && board->is_off)
        output->set_power(output, false);
    return output && output->size.width;
}

static uint32_t connector_of(const Board *board) {
    return board->output ? board->output->connector : 0;
}

/* This comes after the frames, so a start outside the hours does not flash the television on. */
static void follow_television(Board *board) {
    if (!board->has_sought_cec && board->options->uses_cec) {
        cec_close(&board->cec);
        if (!board->is_off && (!board->output || board->output->is_unsure))
            cec_wake_all();
        board->cec = cec_open(connector_of(board));
        devices_watch(board->devices, board->cec.device);
    }
    board->has_sought_cec = true;
    cec_follow(&board->cec, !board->is_off);
}

/* Gives the input that has everything shown afresh, if that is needed. */
static bool follow_news(Board *board, Input *input) {
    unsigned news = devices_display_news(board->devices);
    uint32_t connector = connector_of(board);
    bool is_new = follow_displays(board, news);
    if (news & DISPLAY_OTHER_CONTROLS || connector != connector_of(board)) {
        board->has_sought_cec = false;
        backlight_set_power(!board->is_off);
        set_brightness(&board->screen, board->brightness);
    }
    board->screen.lacks_display = !board->output || board->output->is_unplugged;
    board->screen.sound_port = board->output ? board->output->sound_port : 0;
    if (!is_new)
        return false;
    Size size = board->output->size;
    bool is_other_size = size.width != board->whole.width || size.height != board->whole.height;
    memcpy(board->screen.fault, board->output->fault, sizeof board->screen.fault);
    *input = (Input){.kind = is_other_size && fit_bitmap(board) ? INPUT_RESIZE : INPUT_EXPOSE};
    return true;
}

static bool next_input(Screen *screen, Input *input) {
    Board *board = (Board *)screen;
    if (!board->devices)
        return false;
    if (follow_news(board, input))
        return true;
    follow_television(board);
    if (cec_next(&board->cec, input))
        return true;
    if (!devices_next(board->devices, (Size){board->whole.width, board->whole.height}, screen->degrees,
                      input)) {
        move_pointer(board);
        screen->is_out_of_reach = !devices_are_within_reach(board->devices);
        return false;
    }
    if (input_is_touch(input))
        input->point = (Point){input->point.x - board->margin.x, input->point.y - board->margin.y};
    return true;
}

static void set_power(Screen *screen, bool on) {
    Board *board = (Board *)screen;
    /* A television that has not been found yet may be woken now. */
    board->has_sought_cec &= !(on && board->is_off && board->output && board->output->is_unsure);
    board->is_off = !on;
    if (board->output)
        board->output->set_power(board->output, on);
    backlight_set_power(on);
}

static void close_screen(Screen *screen) {
    Board *board = (Board *)screen;
    if (board->is_off)
        set_power(screen, true);
    cec_close(&board->cec);
    devices_close(board->devices);
    if (board->output)
        board->output->close(board->output);
    console_release();
    screen_free_frame(board->frame);
    free(board);
}

Screen *board_open(const DisplayOptions *options, Writer *tried, const Diagnostics *diagnostics) {
    Board *board = malloc(sizeof *board);
    if (!board)
        return NULL;
    /* Listening starts before choosing, so that a card which appears in between is not missed. */
    *board = (Board){.screen = {.present = present,
                                .show_frame = show_frame,
                                .next_input = next_input,
                                .close = close_screen,
                                .set_power = set_power,
                                .set_brightness = set_brightness},
                     .options = options,
                     .cec = {.device = -1},
                     .devices = devices_open(diagnostics)};
    board->output = output_choose(options, tried);
    if ((!board->output && !options->is_awaited) || !fit_bitmap(board)) {
        close_screen(&board->screen);
        return NULL;
    }
    if (board->output)
        memcpy(board->screen.fault, board->output->fault, sizeof board->screen.fault);
    console_take();
    /* An earlier Placard may have died with the display off. */
    set_power(&board->screen, true);
    if (!board->devices || !devices_start(board->devices))
        diagnostics_report(diagnostics, SEVERITY_WARNING, &(Source){.name = SLICE("placard")}, NULL,
                           "touch and keys will not work, because libinput or udev is not available");
    board->screen.is_out_of_reach = !devices_are_within_reach(board->devices);
    board->screen.descriptor = board->devices ? devices_descriptor(board->devices) : -1;
    return &board->screen;
}
