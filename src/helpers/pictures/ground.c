#include "helpers/pictures/ground.h"

#define LIGHT_GROUND 0xFFF2F2F2u
#define GREY_GROUND 0xFF999999u

enum { FAINT = 48, SOLID = 240 };

static bool is_clear(const Bitmap *picture, int x, int y) {
    return rect_contains(bitmap_rect(picture), (Point){x, y}) &&
           color_alpha(*bitmap_at(picture, x, y)) < FAINT;
}

/* Only these pixels are seen against the ground. */
static bool meets_ground(const Bitmap *picture, int x, int y) {
    unsigned alpha = color_alpha(*bitmap_at(picture, x, y));
    return alpha >= FAINT && (alpha < SOLID || is_clear(picture, x - 1, y) || is_clear(picture, x + 1, y) ||
                              is_clear(picture, x, y - 1) || is_clear(picture, x, y + 1));
}

Color ground_for(const Bitmap *picture) {
    enum { DARK = 110, LIGHT = 200, NEGLIGIBLE = 8 };
    uint64_t dark = 0, light = 0, all = 0;
    /* A picture that is half copied has a clear end, and no outline. */
    int partly_clear_rows = 0;
    for (int y = 0; y < picture->height; y++) {
        int clear = 0;
        for (int x = 0; x < picture->width; x++) {
            Color pixel = *bitmap_at(picture, x, y);
            clear += color_alpha(pixel) < SOLID;
            if (!meets_ground(picture, x, y))
                continue;
            unsigned red = pixel >> 16 & 255, green = pixel >> 8 & 255, blue = pixel & 255;
            dark += red < DARK && green < DARK && blue < 3 * DARK / 2;
            light += (2 * red + 5 * green + blue) / 8 > LIGHT;
            all++;
        }
        partly_clear_rows += clear && clear < picture->width;
    }
    bool is_cut_off = !partly_clear_rows && all == (uint64_t)picture->width;
    if (is_cut_off || dark * NEGLIGIBLE <= all)
        return 0;
    return light * NEGLIGIBLE > all ? GREY_GROUND : LIGHT_GROUND;
}
