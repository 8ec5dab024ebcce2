/* Dirty rectangles. Two are joined when one rectangle round both wastes little; when the list is
 * full, the pair that wastes least is joined anyway. Rectangles may overlap, which only costs time,
 * because each is repainted from scratch. */
#pragma once

#include "base/geometry.h"

enum { DAMAGE_CAPACITY = 16 };

typedef struct {
    Rect rects[DAMAGE_CAPACITY];
    int count;
} Damage;

void damage_add(Damage *damage, Rect rect);
uint64_t damage_pixels(const Damage *damage);
bool damage_overlaps(const Damage *damage, Rect rect);
