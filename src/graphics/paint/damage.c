#include "graphics/paint/damage.h"

enum { ACCEPTABLE_WASTE = 512 };

static int64_t area_of(Rect rect) {
    return (int64_t)rect.width * rect.height;
}

void damage_add(Damage *damage, Rect rect) {
    while (!rect_is_empty(rect)) {
        int best = -1;
        int64_t least_waste = INT64_MAX;
        for (int i = 0; i < damage->count; i++) {
            int64_t waste =
                area_of(rect_union(damage->rects[i], rect)) - area_of(damage->rects[i]) - area_of(rect);
            if (waste >= least_waste)
                continue;
            least_waste = waste;
            best = i;
        }
        if (best < 0 || (least_waste > ACCEPTABLE_WASTE && damage->count < DAMAGE_CAPACITY)) {
            damage->rects[damage->count++] = rect;
            return;
        }
        rect = rect_union(rect, damage->rects[best]);
        damage->rects[best] = damage->rects[--damage->count];
    }
}

uint64_t damage_pixels(const Damage *damage) {
    uint64_t pixels = 0;
    for (int i = 0; i < damage->count; i++)
        pixels += (uint64_t)area_of(damage->rects[i]);
    return pixels;
}
