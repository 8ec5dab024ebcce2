#include "shell/compositor/display.h"

#include "graphics/paint/pixels.h"
#include "platform/loop.h"
#include "platform/memory.h"
#include <math.h>

static size_t bytes_of(const Bitmap *bitmap) {
    return (size_t)bitmap->width * (size_t)bitmap->height * sizeof(uint32_t);
}

void display_close(Display *display) {
    display_end_fade(display);
    if (display->degrees)
        memory_release(display->whole.pixels, bytes_of(&display->whole));
    display->degrees = 0;
}

static int unused_rows(const Display *display) {
    return display->whole.height - display->upright.height;
}

bool display_attach(Display *display, Bitmap screen, int degrees) {
    display_close(display);
    display->screen = display->whole = screen;
    display->is_invalid = true;
    display->shows_blank = false;
    uint32_t *pixels = degrees ? memory_reserve(bytes_of(&screen)) : NULL;
    if (pixels) {
        Rect upright = rect_rotated(bitmap_rect(&screen), (Size){screen.width, screen.height}, degrees);
        display->whole = (Bitmap){pixels, upright.width, upright.height, upright.width};
        display->degrees = degrees;
    }
    int top = display->is_low ? display->whole.height / 2 : 0;
    display->upright = display->whole;
    display->upright.height -= top;
    display->upright.pixels = bitmap_at(&display->whole, 0, top);
    return pixels || !degrees;
}

Point display_upright_point(const Display *display, Point on_screen) {
    Size size = {display->screen.width, display->screen.height};
    Rect rect = rect_rotated((Rect){on_screen.x, on_screen.y, 1, 1}, size, (360 - display->degrees) % 360);
    return (Point){rect.x, rect.y - unused_rows(display)};
}

Point display_screen_point(const Display *display, Point upright) {
    Rect rect = rect_rotated((Rect){upright.x, upright.y + unused_rows(display), 1, 1},
                             (Size){display->whole.width, display->whole.height}, display->degrees);
    return (Point){rect.x, rect.y};
}

void display_begin_fade(Display *display, Transition transition) {
    if (transition.kind == TRANSITION_CUT || transition.milliseconds <= 0) {
        display_end_fade(display);
        return;
    }
    display->transition = transition;
    display->pushed = 0;
    if (display->is_bypassed || (display->fading.pixels && display->fade_ends_at == NEVER))
        return;
    display_end_fade(display);
    Size size = display_size(display);
    display->fading =
        (Bitmap){memory_reserve(bytes_of(&display->upright)), size.width, size.height, size.width};
    display->fade_ends_at = NEVER;
    display->is_invalid = true;
}

void display_end_fade(Display *display) {
    display->is_invalid |= display->fading.pixels != NULL;
    memory_release(display->fading.pixels, bytes_of(&display->fading));
    display->fading = (Bitmap){0};
}

typedef struct {
    const Display *display;
    unsigned share;
} Fade;

static void fade_strip(const void *context, Rect strip) {
    const Fade *fade = context;
    for (int y = strip.y; y < rect_bottom(strip); y++) {
        uint32_t *row = bitmap_at(&fade->display->upright, 0, y);
        pixels_crossfade(row, row, bitmap_at(&fade->display->fading, 0, y), fade->share, strip.width);
    }
}

/* What is on the screen moves on by `step`, and the next strip of the new frame follows it. */
static void push_across(Display *display, int step, bool is_leftwards) {
    int width = display->fading.width, kept = width - step;
    for (int y = 0; y < display->fading.height; y++) {
        uint32_t *row = bitmap_at(&display->upright, 0, y);
        memmove(row + (is_leftwards ? 0 : step), row + (is_leftwards ? step : 0), (size_t)kept * sizeof *row);
        memcpy(row + (is_leftwards ? width - display->pushed : 0),
               bitmap_at(&display->fading, is_leftwards ? 0 : width - display->pushed, y),
               (size_t)display->pushed * sizeof *row);
    }
}

static void push_along(Display *display, int step, bool is_upwards) {
    int height = display->fading.height, old_rows = height - display->pushed;
    for (int i = 0; i < height; i++) {
        int y = is_upwards ? i : height - 1 - i, way = is_upwards ? 1 : -1;
        const uint32_t *from = i < old_rows ? bitmap_at(&display->upright, 0, y + way * step)
                                            : bitmap_at(&display->fading, 0, y - way * old_rows);
        memmove(bitmap_at(&display->upright, 0, y), from, (size_t)display->fading.width * sizeof *from);
    }
}

/* It starts and ends gently. */
static void push_on(Display *display, int64_t now) {
    TransitionKind kind = display->transition.kind;
    bool is_across = kind <= TRANSITION_PUSH_RIGHT;
    double time = fmax(0, 1 - (double)(display->fade_ends_at - now) / display->transition.milliseconds);
    int length = is_across ? display->fading.width : display->fading.height;
    int step =
        int_clamp((int)(length * time * time * (3 - 2 * time)), display->pushed, length) - display->pushed;
    display->pushed += step;
    if (is_across)
        push_across(display, step, kind == TRANSITION_PUSH_LEFT);
    else
        push_along(display, step, kind == TRANSITION_PUSH_UP);
}

/* The screen covers the share of what is left of its way to the new frame that this moment is of the time
 * left. */
static void fade_on(Display *display, ThreadPool *threads, int64_t now) {
    if (display->fade_ends_at == NEVER) {
        display->fade_ends_at = now + display->transition.milliseconds;
        display->faded_at = now;
    }
    if (display->transition.kind >= TRANSITION_PUSH_LEFT) {
        push_on(display, now);
        return;
    }
    unsigned share =
        (unsigned)(256 * (now - display->faded_at) / (display->fade_ends_at - display->faded_at));
    display->faded_at = now;
    thread_pool_share(threads, bitmap_rect(&display->fading), fade_strip, &(Fade){display, share});
}

static void rotate_strip(const void *context, Rect strip) {
    const Display *display = context;
    pixels_rotate(&display->screen, &display->whole, strip, display->degrees);
}

static void blacken_unused_rows(const Display *display, Damage *damage) {
    for (int y = 0; y < unused_rows(display); y++)
        pixels_fill(bitmap_at(&display->whole, 0, y), display->whole.width, COLOR_BLACK);
    damage_add(damage, bitmap_rect(&display->whole));
}

void display_finish_frame(Display *display, ThreadPool *threads, int64_t now, Damage *damage) {
    if (display->fading.pixels) {
        fade_on(display, threads, now);
        damage_add(damage, bitmap_rect(&display->upright));
    }
    for (int i = 0; i < damage->count; i++)
        damage->rects[i].y += unused_rows(display);
    if (display->is_invalid && unused_rows(display))
        blacken_unused_rows(display, damage);
    for (Rect *rect = damage->rects; display->degrees && rect < damage->rects + damage->count; rect++) {
        thread_pool_share(threads, *rect, rotate_strip, display);
        *rect = rect_rotated(*rect, (Size){display->whole.width, display->whole.height}, display->degrees);
    }
    display->pixels_presented += damage_pixels(damage);
    display->frames += damage->count > 0;
    display->is_invalid = false;
}
