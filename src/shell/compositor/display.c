#include "shell/compositor/display.h"

#include "graphics/paint/pixels.h"
#include "platform/loop.h"
#include "platform/memory.h"

static size_t bytes_of(const Bitmap *bitmap) {
    return (size_t)bitmap->width * (size_t)bitmap->height * sizeof(uint32_t);
}

void display_close(Display *display) {
    display_end_fade(display);
    if (display->degrees)
        memory_release(display->upright.pixels, bytes_of(&display->upright));
    display->degrees = 0;
}

bool display_attach(Display *display, Bitmap screen, int degrees) {
    display_close(display);
    display->screen = display->upright = screen;
    display->is_invalid = true;
    display->shows_blank = false;
    if (!degrees)
        return true;
    Rect upright = rect_rotated(bitmap_rect(&screen), (Size){screen.width, screen.height}, degrees);
    uint32_t *pixels = memory_reserve(bytes_of(&screen));
    if (!pixels)
        return false;
    display->upright = (Bitmap){pixels, upright.width, upright.height, upright.width};
    display->degrees = degrees;
    return true;
}

Point display_upright_point(const Display *display, Point on_screen) {
    Size size = {display->screen.width, display->screen.height};
    Rect rect = rect_rotated((Rect){on_screen.x, on_screen.y, 1, 1}, size, (360 - display->degrees) % 360);
    return (Point){rect.x, rect.y};
}

Point display_screen_point(const Display *display, Point upright) {
    Rect rect = rect_rotated((Rect){upright.x, upright.y, 1, 1}, display_size(display), display->degrees);
    return (Point){rect.x, rect.y};
}

void display_begin_fade(Display *display) {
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
    for (int y = strip.y; y < rect_bottom(strip); y++)
        pixels_crossfade(bitmap_at(&fade->display->upright, 0, y), bitmap_at(&fade->display->fading, 0, y),
                         fade->share, strip.width);
}

/* The screen covers the share of what is left of its way to the new frame that this moment is of the time
 * left. */
static void fade_on(Display *display, ThreadPool *threads, int64_t now) {
    if (display->fade_ends_at == NEVER) {
        display->fade_ends_at = now + FADE_TIME;
        display->faded_at = now;
    }
    unsigned share =
        (unsigned)(256 * (now - display->faded_at) / (display->fade_ends_at - display->faded_at));
    display->faded_at = now;
    thread_pool_share(threads, bitmap_rect(&display->fading), fade_strip, &(Fade){display, share});
}

static void rotate_strip(const void *context, Rect strip) {
    const Display *display = context;
    pixels_rotate(&display->screen, &display->upright, strip, display->degrees);
}

void display_finish_frame(Display *display, ThreadPool *threads, int64_t now, Damage *damage) {
    if (display->fading.pixels) {
        fade_on(display, threads, now);
        damage_add(damage, bitmap_rect(&display->upright));
    }
    for (Rect *rect = damage->rects; display->degrees && rect < damage->rects + damage->count; rect++) {
        thread_pool_share(threads, *rect, rotate_strip, display);
        *rect = rect_rotated(*rect, display_size(display), display->degrees);
    }
    display->pixels_presented += damage_pixels(damage);
    display->frames += damage->count > 0;
    display->is_invalid = false;
}
