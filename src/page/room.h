/* How much memory a page is given. Most have their usual part of the budget, cut into generous shares. A very
 * long one has those cut to measure, and a longer one still borrows from the search index and the pictures'
 * cache for as long as it shows. */
#pragma once

#include "page/engine.h"

typedef struct {
    bool is_tight;
    size_t loan; /* bytes */
} Room;

/* By a guess from its markup. */
Room room_for(const Engine *engine, Slice source);
/* Sets the engine's three parts of the budget. If the loan changes, the pictures' cache is emptied, and there
 * must be no search index. */
void room_lend(Engine *engine, size_t loan);

/* `usual` per cent of what is free, or in a tight room a quarter of that. */
static inline size_t room_share(Room room, const Arena *memory, unsigned usual) {
    return arena_share(memory, usual) / (room.is_tight ? 4 : 1);
}
