#include "graphics/paint/damage.h"

enum { ACCEPTABLE_WASTE = 512 };

void damage_add(Damage *damage, Rect rect) {
    while (!rect_is_empty(rect)) {
        int best = -1;
        int64_t least_waste = INT64_MAX;
        for (int i = 0; i < damage->count; i++) {
            int64_t waste =
                rect_area(rect_union(damage->rects[i], rect)) - rect_area(damage->rects[i]) - rect_area(rect);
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
        pixels += (uint64_t)rect_area(damage->rects[i]);
    return pixels;
}

bool damage_overlaps(const Damage *damage, Rect rect) {
    for (int i = 0; i < damage->count; i++)
        if (rect_overlaps(damage->rects[i], rect))
            return true;
    return false;
}
