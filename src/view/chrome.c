#include "view/chrome.h"
#include "paint/icon.h"

#define BAR_COLOR 0xFF1F2933u
#define PRESSED_COLOR 0xFF3E6D9Cu
#define ICON_COLOR 0xFFF5F7FAu
#define DISABLED_COLOR 0xFF52606Du

int chrome_finger(Size screen) {
    return int_clamp(int_min(screen.width, screen.height) / 12, 44, 120);
}

Rect chrome_toolbar_rect(Size screen) {
    int height = int_min(chrome_finger(screen) + 4, screen.height / 2);
    return (Rect){0, screen.height - height, screen.width, height};
}

/* Going places is on the left, and finding and zooming on the right. */
Rect chrome_button_rect(Size screen, unsigned buttons, Button button) {
    if (!(buttons >> button & 1))
        return (Rect){0};
    Rect bar = chrome_toolbar_rect(screen);
    int count = __builtin_popcount(buttons), before = __builtin_popcount(buttons & ((1u << button) - 1));
    int width = int_min(bar.height * 3 / 2, bar.width / count);
    int x = before * width;
    if (button > BUTTON_HOME)
        x += bar.width - count * width;
    return (Rect){x, bar.y, width, bar.height};
}

static const Icon icons[BUTTON_COUNT] = {
    [BUTTON_BACK] = {{11, 5, 4, 12, 11, 19, 0, 0, 4, 12, 20, 12}, {0}},
    [BUTTON_FORWARD] = {{13, 5, 20, 12, 13, 19, 0, 0, 20, 12, 4, 12}, {0}},
    [BUTTON_HOME] = {{4,     10.5f, 12,   3.5f, 20,   10.5f, 20, 20, 14.5f, 20,
                      14.5f, 14,    9.5f, 14,   9.5f, 20,    4,  20, 4,     10.5f},
                     {0}},
    [BUTTON_FOLDER] = {{3, 5, 9, 5, 11, 8, 21, 8, 21, 19, 3, 19, 3, 5}, {0}},
    [BUTTON_SEARCH] = {{15.5f, 15.5f, 20.5f, 20.5f}, {10.5f, 10.5f, 6.5f}},
    [BUTTON_ZOOM_OUT] = {{3, 18, 7.5f, 8, 12, 18, 0, 0, 4.8f, 14.5f, 10.2f, 14.5f, 0, 0, 15.5f, 11, 21.5f,
                          11},
                         {0}},
    [BUTTON_ZOOM_IN] = {{2, 19, 8,     5, 14,    19, 0, 0, 4.3f, 14.5f, 11.7f, 14.5f,
                         0, 0,  15.5f, 8, 22.5f, 8,  0, 0, 19,   4.5f,  19,    11.5f},
                        {0}},
};

void chrome_paint_toolbar(const Canvas *canvas, Size screen, unsigned buttons,
                          const ButtonLook looks[BUTTON_COUNT]) {
    canvas_fill(canvas, chrome_toolbar_rect(screen), BAR_COLOR);
    for (int button = 0; button < BUTTON_COUNT; button++) {
        Rect rect = chrome_button_rect(screen, buttons, (Button)button);
        Canvas own = canvas_clipped(canvas, rect);
        Rounded pad = rounded_evenly(rect_grown(rect, -3), rect.height / 5);
        int side = rect.height * 7 / 12;
        Rect place = {rect.x + (rect.width - side) / 2, rect.y + (rect.height - side) / 2, side, side};
        if (looks[button] == LOOK_PRESSED)
            canvas_fill_rounded(&own, &pad, NULL, PRESSED_COLOR);
        icon_paint(&own, &icons[button], place, looks[button] == LOOK_DISABLED ? DISABLED_COLOR : ICON_COLOR);
    }
}

Rect chrome_indicator_rect(Size viewport, int page_height, int scroll_y) {
    int width = chrome_finger(viewport) / 7, track = viewport.height - width;
    if (page_height <= viewport.height || track <= 0)
        return (Rect){0};
    int length =
        int_clamp((int)((int64_t)track * viewport.height / page_height), int_min(track, 6 * width), track);
    return (Rect){viewport.width - width * 3 / 2,
                  width / 2 + (int)((int64_t)(track - length) * scroll_y / (page_height - viewport.height)),
                  width, length};
}

void chrome_paint_indicator(const Canvas *canvas, Rect rect, int opacity) {
    Rounded shape = rounded_evenly(rect, rect.width / 2);
    canvas_fill_rounded(canvas, &shape, NULL, color_with_alpha(0x7B8794, (unsigned)opacity));
}

Rect chrome_badge_rect(Size viewport, Badge badge) {
    int finger = chrome_finger(viewport), margin = finger / 4;
    /* The way back must be easy to touch; the others need only be seen. */
    int side = badge == BADGE_BACK ? finger : finger * 3 / 4;
    int x = badge == BADGE_BACK ? margin : viewport.width - margin - side;
    int y = badge == BADGE_PAUSED ? margin : viewport.height - margin - side;
    return (Rect){x, y, side, side};
}

void chrome_paint_badge(const Canvas *canvas, Size viewport, Badge badge) {
    static const Icon more = {{5, 9.5f, 12, 16.5f, 19, 9.5f}, {0}};
    const Icon *const signs[BADGE_COUNT] = {&icons[BUTTON_BACK], &more, &icon_pause};
    Rect rect = chrome_badge_rect(viewport, badge);
    /* A light rim sets it off from a dark page. */
    Rounded rim = rounded_fully(rect), disc = rounded_fully(rect_grown(rect, -int_max(1, rect.width / 32)));
    canvas_fill_rounded(canvas, &rim, &disc, color_with_alpha(ICON_COLOR, 0xA0));
    canvas_fill_rounded(canvas, &disc, NULL, color_with_alpha(BAR_COLOR, 0xD0));
    icon_paint(canvas, signs[badge], rect_grown(rect, -rect.width / 5), ICON_COLOR);
}
