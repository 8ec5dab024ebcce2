#include "view/chrome.h"

#include "base/utf8.h"

#include <math.h>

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
Rect chrome_button_rect(Size screen, Button button) {
    Rect bar = chrome_toolbar_rect(screen);
    int width = int_min(bar.height * 3 / 2, bar.width / BUTTON_COUNT);
    int x = (int)button * width;
    if (button > BUTTON_HOME)
        x += bar.width - BUTTON_COUNT * width;
    return (Rect){x, bar.y, width, bar.height};
}

/* Icons are strokes on a grid of 24 by 24: points joined in order, with a 0 to lift the pen. */
typedef struct {
    float points[32];
    float ring[3]; /* x, y and radius */
} Icon;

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

typedef struct {
    const Icon *icon;
    Rect rect;
} PlacedIcon;

static float icon_coverage(const void *shape, int pixel_x, int pixel_y) {
    const PlacedIcon *placed = shape;
    const Icon *icon = placed->icon;
    float scale = (float)placed->rect.width / 24, x = ((float)(pixel_x - placed->rect.x) + 0.5f) / scale,
          y = ((float)(pixel_y - placed->rect.y) + 0.5f) / scale;
    float to_ring = icon->ring[2] > 0 ? hypotf(x - icon->ring[0], y - icon->ring[1]) - icon->ring[2] : 24,
          nearest = to_ring * to_ring;
    for (const float *from = icon->points; from[0] != 0 || from[2] != 0; from += 2) {
        if (from[0] == 0 || from[2] == 0)
            continue;
        float own = segment_distance_squared(from, x, y);
        if (own < nearest)
            nearest = own;
    }
    return (1 - sqrtf(nearest)) * scale + 0.5f;
}

void chrome_paint_toolbar(const Canvas *canvas, Size screen, const ButtonLook looks[BUTTON_COUNT]) {
    canvas_fill(canvas, chrome_toolbar_rect(screen), BAR_COLOR);
    for (int button = 0; button < BUTTON_COUNT; button++) {
        Rect rect = chrome_button_rect(screen, (Button)button);
        Canvas own = canvas_clipped(canvas, rect);
        Rounded pad = rounded_evenly(rect_grown(rect, -3), rect.height / 5);
        int side = rect.height * 7 / 12;
        PlacedIcon icon = {&icons[button],
                           {rect.x + (rect.width - side) / 2, rect.y + (rect.height - side) / 2, side, side}};
        if (looks[button] == LOOK_PRESSED)
            canvas_fill_rounded(&own, &pad, NULL, PRESSED_COLOR);
        canvas_fill_where(&own, icon.rect, icon_coverage, &icon,
                          looks[button] == LOOK_DISABLED ? DISABLED_COLOR : ICON_COLOR);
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

/* As many words as fit; a word that is too long by itself is cut. */
static Slice cut_line(const Typesetter *typesetter, FontId font, Slice *text, double room) {
    size_t fitting = 0, at_space = 0;
    for (Slice rest = *text; rest.length;) {
        utf8_cut(&rest);
        if (fitting &&
            shaping_walk(typesetter->fonts, font, slice_between(text->data, rest.data), 0, NULL) > room)
            break;
        fitting = text->length - rest.length;
        if (!rest.length || rest.data[0] == ' ')
            at_space = fitting;
    }
    Slice line = slice_head(*text, at_space ? at_space : fitting);
    *text = slice_trim_start(slice_skip(*text, line.length));
    return line;
}

Rect chrome_notice(const Canvas *canvas, const Typesetter *typesetter, Size viewport, Slice text) {
    int size = chrome_finger(viewport) * 4 / 11, line_height = size * 4 / 3, count = 0, widest = 0;
    FontMetrics font =
        fonts_choose(typesetter->fonts,
                     &(FontRequest){.families = SLICE("sans-serif"), .size = (float)size, .weight = 400});
    Slice lines[4];
    for (; text.length && count < (int)COUNT_OF(lines); count++) {
        lines[count] = cut_line(typesetter, font.id, &text, viewport.width - 4.0 * size);
        widest = int_max(widest, (int)ceil(shaping_walk(typesetter->fonts, font.id, lines[count], 0, NULL)));
    }
    int height = count * line_height + size * 3 / 2;
    Rounded panel = rounded_evenly((Rect){(viewport.width - widest) / 2 - size,
                                          viewport.height - size - height, widest + 2 * size, height},
                                   size * 2 / 3);
    if (!canvas)
        return panel.rect;
    Canvas own = canvas_clipped(canvas, panel.rect);
    canvas_fill_rounded(&own, &panel, NULL, 0xF2323F4Bu);
    for (int i = 0; i < count; i++)
        canvas_draw_text(&own, typesetter,
                         &(TextPen){.font = font.id,
                                    .color = ICON_COLOR,
                                    .x = panel.rect.x + size,
                                    .baseline = panel.rect.y + size * 7 / 4 + i * line_height},
                         lines[i]);
    return panel.rect;
}
