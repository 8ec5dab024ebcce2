#include "document/page/room.h"

/* Of nodes, boxes, lines and items together, on manuals and indexes. */
enum { BYTES_A_TAG = 330 };

Room room_for(const Engine *engine, Slice source) {
    size_t usual = engine->page_bytes;
    /* A short page is not worth counting, and a small budget has nothing to spare. */
    if (source.length < usual / 40 || usual < (16 << 20))
        return (Room){0};
    uint64_t need = source.length;
    for (Slice rest = source; rest.length; slice_cut(&rest, '<'))
        need += BYTES_A_TAG;
    uint64_t wanted = need + need / 3, most = engine->lendable.size - engine->lendable.size / 10;
    uint64_t borrowed = wanted > usual ? wanted - usual : 0;
    return (Room){need > usual * 2 / 5,
                  (size_t)(borrowed < most ? borrowed : most) / POOL_STRETCH * POOL_STRETCH};
}

static size_t usual_picture_bytes(const Engine *engine) {
    return (size_t)(engine->search_memory.base - engine->lendable.base);
}

void room_widen_pictures(Engine *engine) {
    if (engine->borrowed || engine->has_search_index || engine->has_wide_pictures)
        return;
    engine->has_wide_pictures = true;
    arena_hand_back(&engine->lendable);
    cache_resize(&engine->pictures.cache, engine->lendable.size);
}

void room_narrow_pictures(Engine *engine) {
    if (!engine->has_wide_pictures)
        return;
    engine->has_wide_pictures = false;
    cache_resize(&engine->pictures.cache, usual_picture_bytes(engine));
    memory_forget(&engine->search_memory);
}

/* The two lie side by side, and it is the end that they give up. */
void room_lend(Engine *engine, size_t borrowed) {
    room_narrow_pictures(engine);
    if (borrowed == engine->borrowed)
        return;
    if (borrowed)
        callback_run(engine->drop_search);
    Arena *lendable = &engine->lendable;
    size_t usual = usual_picture_bytes(engine), left = lendable->size - borrowed;
    memory_forget(lendable);
    arena_hand_back(lendable);
    engine->borrowed = borrowed;
    cache_clear(&engine->pictures.cache);
    cache_resize(&engine->pictures.cache, left < usual ? left : usual);
}

void page_memory_release(PageMemory *memory) {
    memory_release(memory->pool.base, memory->pool.size);
    *memory = (PageMemory){0};
}

void page_memory_reset(PageMemory *memory, size_t size) {
    Room room = memory->room;
    if (memory->pool.size == size)
        memory_forget(&memory->pool);
    else
        page_memory_release(memory);
    char *base = memory->pool.base ? memory->pool.base : memory_reserve(size);
    *memory = (PageMemory){room, .ledger.prepare = memory_prepare, .layout_ledger.prepare = memory_prepare};
    memory->pool = arena_over(base, base ? size : 0, "the text of the files", &memory->ledger);
    memory->scratch =
        arena_carve(&memory->pool, arena_share(&memory->pool, room.is_tight ? 2 : 4), "working space");
}
