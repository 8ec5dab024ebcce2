/* Gets the pictures that painting has wished for. Photos are decoded on all cores, and what needs much
 * memory one after another. One that takes long is left to its lane, and the rest go through the others. */
#pragma once

#include "view/lane.h"
#include "view/view.h"

typedef struct {
    View *view;
    Lane lanes[PICTURE_HELPERS];
    bool is_moving;              /* the owner's to set: no close-up is worth making meanwhile */
    char ahead[LIMIT_URL_BYTES]; /* a picture that will soon be shown alone, or empty */
    Size ahead_room;
    bool ahead_fills;
} Arrivals;

/* `is_awaited` if its owner uses arrivals_wait. */
void arrivals_start(Arrivals *arrivals, View *view, bool is_awaited);
void arrivals_close(Arrivals *arrivals);

/* Takes what has been decoded, and starts on the next without waiting for it. Returns whether there is
 * something new to paint. */
bool arrivals_advance(Arrivals *arrivals);
/* The same, but it waits for one picture if any is wished for. */
bool arrivals_wait(Arrivals *arrivals);
/* Wishes for the pictures that the next frame will show. */
void arrivals_wish_for_frame(Arrivals *arrivals);
/* The same, and waits for them as far as the cache holds them, so that they are painted only once. */
void arrivals_wait_for_frame(Arrivals *arrivals);
/* Whether the screen still lacks a picture. */
bool arrivals_are_due(const Arrivals *arrivals);
/* Whether one is on its way that has not taken long yet. Its lane wakes the loop when that ends. */
bool arrivals_are_near(const Arrivals *arrivals);

/* Has the file decoded when there is nothing else to do, if it is a picture. */
void arrivals_look_ahead(Arrivals *arrivals, const char *path, Size room, bool fills);
