/* A document's part of the budget. Most have what the others leave, cut into generous shares. A very long one
 * has those cut to measure, and a longer one still borrows from the search index and the pictures' cache for
 * as long as it shows. */
#pragma once

#include "document/page/engine.h"

typedef struct {
    bool is_tight;
    size_t borrowed; /* bytes */
} Room;

/* It is reserved, and touched only as it is used. */
typedef struct {
    Room room;
    Ledger ledger, layout_ledger;
    Arena pool; /* layout has whatever this leaves free */
    Arena scratch, list;
    size_t list_bytes; /* the display list's part of `layout_ledger` */
} PageMemory;

/* Empties it, and makes it `size` bytes large. */
void page_memory_reset(PageMemory *memory, size_t size);
void page_memory_release(PageMemory *memory);
static inline size_t page_memory_used(const PageMemory *memory) {
    return memory->ledger.used + memory->layout_ledger.used;
}

/* By a guess from its markup. */
Room room_for(const Engine *engine, Slice source);
/* Makes the caches give up so much. If that is a change, they are emptied. */
void room_lend(Engine *engine, size_t borrowed);
/* For layers that the pictures' cache has no room for: it takes the search index's memory, unless that is in
 * use. It gives that back for the next page, or for an index. */
void room_widen_pictures(Engine *engine);
void room_narrow_pictures(Engine *engine);

/* `usual` per cent of what is free, or in a tight room a quarter of that. */
static inline size_t page_memory_share(const PageMemory *memory, unsigned usual) {
    return arena_share(&memory->pool, usual) / (memory->room.is_tight ? 4 : 1);
}
