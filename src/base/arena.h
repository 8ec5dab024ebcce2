/* Arenas and pools: the only places the core takes memory from.
 *
 * Both are views of memory that the caller owns, and neither touches a byte before handing it out.
 * Running out is an ordinary result: the call returns NULL and the ledger names what was full. */
#pragma once

#include "base/poison.h"
#include "base/slice.h"

typedef struct {
    size_t used;
    const char *exhausted; /* the purpose of the first arena or pool that ran out, or NULL */
    /* If not NULL, it is told when a pool that is already large is about to fill another stretch. */
    void (*prepare)(void *memory, size_t size);
} Ledger;

enum { POOL_STRETCH = 1 << 16 };

typedef struct {
    char *base;
    size_t size, used;
    size_t charged; /* `used` without the shares carved out, which keep their own accounts */
    const char *purpose;
    Ledger *ledger;
} Arena;

/* Records of one size, addressed by a 32-bit index. */
typedef struct {
    char *items;
    uint32_t item_size, capacity, count;
    const char *purpose;
    Ledger *ledger;
} Pool;

Arena arena_over(void *memory, size_t size, const char *purpose, Ledger *ledger);
static inline size_t arena_free_bytes(const Arena *arena) {
    return arena->size - arena->used;
}
/* `percent` of the free bytes, as a size to carve. */
static inline size_t arena_share(const Arena *arena, unsigned percent) {
    return arena_free_bytes(arena) / 100 * percent;
}
/* Splits off up to `size` bytes. */
Arena arena_carve(Arena *parent, size_t size, const char *purpose);
Pool pool_carve(Arena *parent, size_t size, size_t item_size, const char *purpose);
/* Moves the records back to where `parent` is free, with room for `size` bytes if the pool had as much. */
void pool_move_back(Pool *pool, Arena *parent, size_t size);

/* Zeroed and aligned for any record. */
void *arena_take(Arena *arena, size_t count, size_t item_size);
#define ARENA_TAKE(arena, Type, count) ((Type *)arena_take(arena, count, sizeof(Type)))
/* The same, for an array that grows: what the next such call gives follows directly. */
void *arena_extend(Arena *arena, size_t count, size_t item_size);
#define ARENA_EXTEND(arena, Type, count) ((Type *)arena_extend(arena, count, sizeof(Type)))
/* Neither zeroed nor aligned, for text. */
char *arena_take_bytes(Arena *arena, size_t size);
/* An empty slice when it does not fit. */
Slice arena_copy(Arena *arena, Slice text);
/* Frees everything taken since `arena->used` was `mark`. */
void arena_rewind(Arena *arena, size_t mark);
/* Before its memory is used as anything but an arena, as a stack's is. */
static inline void arena_hand_back(const Arena *arena) {
    unpoison(arena->base, arena->size);
}
void ledger_note_exhausted(Ledger *ledger, const char *purpose);

/* Appends a zeroed record. */
static inline void *pool_add(Pool *pool, size_t item_size) {
    if (pool->count == pool->capacity) {
        ledger_note_exhausted(pool->ledger, pool->purpose);
        return NULL;
    }
    pool->ledger->used += item_size;
    char *item = pool->items + pool->count++ * item_size;
    size_t into_stretch = (uintptr_t)item % POOL_STRETCH;
    if (into_stretch < item_size && pool->ledger->prepare && pool->count * item_size > POOL_STRETCH &&
        (pool->capacity - pool->count) * item_size > POOL_STRETCH)
        pool->ledger->prepare(item - into_stretch, POOL_STRETCH);
    unpoison(item, item_size);
    poison(item + item_size, pool->count < pool->capacity ? item_size : 0);
    return memset(item, 0, item_size);
}
#define POOL_ADD(pool, Type) ((Type *)pool_add(pool, sizeof(Type)))
#define POOL_AT(pool, Type, index) ((Type *)(void *)(pool)->items + (index))

static inline size_t pool_bytes(const Pool *pool) {
    return (size_t)pool->count * pool->item_size;
}

static inline void pool_truncate(Pool *pool, uint32_t count) {
    pool->ledger->used -= (size_t)(pool->count - count) * pool->item_size;
    pool->count = count;
}
