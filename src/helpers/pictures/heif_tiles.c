#include "helpers/pictures/heif_tiles.h"

#include <sys/mman.h>

enum { VERSION_BYTES = 4, HIDDEN = 1 };

static Span entries_of_items(Peek *peek, const HeifItem *item) {
    Span entries = heif_find_box(peek, item->meta, "iinf");
    entries.start += VERSION_BYTES + (peek_big(peek, entries.start, 1) ? 4u : 2u);
    return entries;
}

/* An entry has a version and flags, an id, two more bytes and then its type. */
static bool is_grid(Peek *peek, const HeifItem *item) {
    HeifBox box;
    for (Span rest = entries_of_items(peek, item); heif_take_box(peek, &rest, &box);) {
        size_t id_bytes = peek_big(peek, box.body.start, 1) >= 3 ? 4 : 2;
        uint64_t id_at = box.body.start + VERSION_BYTES;
        if (peek_big(peek, id_at, id_bytes) == item->id)
            return peek_is(peek, id_at + id_bytes + 2, SLICE("grid"));
    }
    return false;
}

/* A reference is the item that has it, a count, and the items that it leads to. */
static HeifTiles find_tiles(Peek *peek, const HeifItem *item) {
    Span rest = heif_find_box(peek, item->meta, "iref");
    size_t id_bytes = peek_big(peek, rest.start, 1) ? 4 : 2;
    rest.start += VERSION_BYTES;
    for (HeifBox box; heif_take_box(peek, &rest, &box);)
        if (!strcmp(box.type, "dimg") && peek_big(peek, box.body.start, id_bytes) == item->id)
            return (HeifTiles){box.body.start + id_bytes + 2, id_bytes,
                               peek_big(peek, box.body.start + id_bytes, 2)};
    return (HeifTiles){0};
}

HeifTiles heif_tiles_reveal(Slice mapped, const HeifItem *item) {
    Peek peek;
    peek_into_memory(&peek, mapped);
    char *bytes = (char *)mapped.data;
    if (!is_grid(&peek, item) || item->meta.end > mapped.length ||
        mprotect(bytes, (size_t)item->meta.end, PROT_READ | PROT_WRITE) != 0)
        return (HeifTiles){0};
    HeifBox box;
    for (Span rest = entries_of_items(&peek, item); heif_take_box(&peek, &rest, &box);)
        if (box.body.end - box.body.start >= VERSION_BYTES)
            bytes[box.body.start + VERSION_BYTES - 1] &= (char)~HIDDEN;
    return find_tiles(&peek, item);
}

uint32_t heif_tile_id(Slice mapped, const HeifTiles *tiles, uint32_t index) {
    Peek peek;
    peek_into_memory(&peek, mapped);
    return peek_big(&peek, tiles->ids_at + index * tiles->id_bytes, tiles->id_bytes);
}
