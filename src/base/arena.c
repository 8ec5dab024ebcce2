#include "base/arena.h"

enum { ALIGNMENT = 8 };

void ledger_note_exhausted(Ledger *ledger, const char *purpose) {
    if (!ledger->exhausted)
        ledger->exhausted = purpose;
}

Arena arena_over(void *memory, size_t size, const char *purpose, Ledger *ledger) {
    return (Arena){
        .base = memory, .size = size / ALIGNMENT * ALIGNMENT, .purpose = purpose, .ledger = ledger};
}

static size_t padding_to_align(const Arena *arena) {
    return (ALIGNMENT - arena->used % ALIGNMENT) % ALIGNMENT;
}

Arena arena_carve(Arena *parent, size_t size, const char *purpose) {
    parent->used += padding_to_align(parent);
    if (size > arena_free_bytes(parent))
        size = arena_free_bytes(parent);
    Arena child = arena_over(parent->base + parent->used, size, purpose, parent->ledger);
    parent->used += child.size;
    return child;
}

Pool pool_carve(Arena *parent, size_t size, size_t item_size, const char *purpose) {
    Arena memory = arena_carve(parent, size, purpose);
    size_t capacity = memory.size / item_size;
    poison(memory.base, memory.size);
    return (Pool){memory.base, (uint32_t)item_size, capacity < INT32_MAX ? (uint32_t)capacity : INT32_MAX, 0,
                  purpose,     parent->ledger};
}

void pool_move_back(Pool *pool, Arena *parent, size_t size) {
    size_t had = (size_t)pool->capacity * pool->item_size;
    Arena memory = arena_carve(parent, (size < had ? size : had) + ALIGNMENT - 1, pool->purpose);
    unpoison(memory.base, pool_bytes(pool));
    pool->items = memmove(memory.base, pool->items, pool_bytes(pool));
    pool->capacity = (uint32_t)(memory.size / pool->item_size);
    poison(pool->items + pool_bytes(pool), memory.size - pool_bytes(pool));
}

static size_t gap_after(const Arena *arena) {
    return arena_free_bytes(arena) > POISON_GAP ? POISON_GAP : arena_free_bytes(arena);
}

char *arena_take_bytes(Arena *arena, size_t size) {
    if (size > arena_free_bytes(arena)) {
        ledger_note_exhausted(arena->ledger, arena->purpose);
        return NULL;
    }
    arena->used += size;
    arena->charged += size;
    arena->ledger->used += size;
    char *bytes = arena->base + arena->used - size;
    unpoison(bytes, size);
    poison(bytes + size, gap_after(arena));
    return bytes;
}

void *arena_extend(Arena *arena, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size))
        size = SIZE_MAX;
    arena_take_bytes(arena, padding_to_align(arena));
    char *memory = arena_take_bytes(arena, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void *arena_take(Arena *arena, size_t count, size_t item_size) {
    void *memory = arena_extend(arena, count, item_size);
    arena->used += gap_after(arena);
    return memory;
}

Slice arena_copy(Arena *arena, Slice text) {
    char *copy = text.length ? arena_take_bytes(arena, text.length) : NULL;
    return copy ? (Slice){memcpy(copy, text.data, text.length), text.length} : SLICE("");
}

void arena_rewind(Arena *arena, size_t mark) {
    size_t freed = arena->used - mark < arena->charged ? arena->used - mark : arena->charged;
    arena->ledger->used -= freed;
    arena->charged -= freed;
    poison(arena->base + mark, arena->used - mark);
    arena->used = mark;
}
