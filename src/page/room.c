#include "page/room.h"

/* Of nodes, boxes, lines and items together, on manuals and indexes. */
enum { BYTES_A_TAG = 330 };

Room room_for(const Engine *engine, Slice source) {
    size_t usual = engine->page_memory.size - engine->loan;
    /* A short page is not worth counting, and a small budget has nothing to spare. */
    if (source.length < usual / 40 || usual < (16 << 20))
        return (Room){0};
    uint64_t need = source.length;
    for (Slice rest = source; rest.length; slice_cut(&rest, '<'))
        need += BYTES_A_TAG;
    uint64_t wanted = need + need / 3, most = engine->lendable.size - engine->lendable.size / 10;
    uint64_t loan = wanted > usual ? wanted - usual : 0;
    return (Room){need > usual * 2 / 5, (size_t)(loan < most ? loan : most) / POOL_STRETCH * POOL_STRETCH};
}

/* The three lie side by side: the pictures, the search index, and the page. */
void room_lend(Engine *engine, size_t loan) {
    if (loan == engine->loan)
        return;
    Arena *page = &engine->page_memory, *lendable = &engine->lendable;
    size_t usual_pictures = (size_t)(engine->search_memory.base - lendable->base),
           left = lendable->size - loan;
    memory_forget(page);
    memory_forget(lendable);
    arena_hand_back(lendable);
    page->size = page->size - engine->loan + loan;
    page->base = page->base + engine->loan - loan;
    engine->loan = loan;
    cache_resize(&engine->pictures.cache, left < usual_pictures ? left : usual_pictures);
}
