#include "media/pictures/heif_boxes.h"

/* Some boxes start with a version and flags. */
enum { VERSION_BYTES = 4 };

bool heif_is_picture(Peek *peek) {
    enum { MOST_BRAND_BYTES = 256 };
    uint32_t end = peek_is(peek, 4, SLICE("ftyp")) ? peek_big(peek, 0, 4) : 0;
    for (uint32_t at = 8; at < end && at < MOST_BRAND_BYTES; at += 4)
        if (slice_word_index(peek_bytes(peek, at, 4), "mif1 mif2 heic heix avif") >= 0)
            return true;
    return false;
}

bool heif_take_box(Peek *peek, Span *rest, HeifBox *box) {
    enum { TO_THE_END = 0, LARGE = 1 };
    uint64_t start = rest->start, room = rest->end - start;
    Slice type = start < rest->end ? peek_bytes(peek, start + 4, 4) : SLICE("");
    if (type.length < 4)
        return false;
    *box = (HeifBox){.body = {start + 8, rest->end}};
    memcpy(box->type, type.data, 4);
    uint64_t size = peek_big(peek, start, 4);
    if (size == LARGE) {
        size = (uint64_t)peek_big(peek, start + 8, 4) << 32 | peek_big(peek, start + 12, 4);
        box->body.start += 8;
    }
    if (size != TO_THE_END && size < room)
        box->body.end = start + size;
    rest->start = box->body.end;
    return box->body.start <= box->body.end;
}

Span heif_find_box(Peek *peek, Span within, const char *type) {
    for (HeifBox box; heif_take_box(peek, &within, &box);)
        if (!strcmp(box.type, type))
            return box.body;
    return (Span){0};
}

static uint32_t fraction_at(Peek *peek, uint64_t at) {
    uint32_t denominator = peek_big(peek, at + 4, 4);
    return denominator ? peek_big(peek, at, 4) / denominator : 0;
}

static void apply_property(Peek *peek, const HeifBox *box, HeifItem *item) {
    Orientation *turn = &item->orientation;
    uint64_t at = box->body.start;
    if (!strcmp(box->type, "ispe") && !item->width) {
        item->width = peek_big(peek, at + VERSION_BYTES, 4);
        item->height = peek_big(peek, at + VERSION_BYTES + 4, 4);
    } else if (!strcmp(box->type, "clap")) {
        item->width = fraction_at(peek, turn->swaps_axes ? at + 8 : at);
        item->height = fraction_at(peek, turn->swaps_axes ? at : at + 8);
    } else if (!strcmp(box->type, "irot")) {
        for (uint32_t quarters = peek_big(peek, at, 1) & 3; quarters; quarters--)
            *turn = orientation_turned_left(*turn);
    } else if (!strcmp(box->type, "imir")) {
        bool is_sideways = peek_big(peek, at, 1) & 1;
        turn->mirrors_x ^= is_sideways;
        turn->mirrors_y ^= !is_sideways;
    }
}

/* `number` counts from 1. */
static void apply_numbered(Peek *peek, Span properties, uint32_t number, HeifItem *item) {
    for (HeifBox box; number && heif_take_box(peek, &properties, &box);)
        if (!--number)
            apply_property(peek, &box, item);
}

/* The box "ipma" lists, for each item, the numbers of its properties in "ipco". */
static void apply_properties(Peek *peek, Span both, HeifItem *item) {
    Span properties = heif_find_box(peek, both, "ipco"), lists = heif_find_box(peek, both, "ipma");
    size_t id_bytes = peek_big(peek, lists.start, 1) ? 4 : 2;
    size_t number_bytes = peek_big(peek, lists.start + 3, 1) & 1 ? 2 : 1;
    uint32_t number_mask = number_bytes == 2 ? 0x7FFF : 0x7F;
    for (uint64_t at = lists.start + VERSION_BYTES + 4; at < lists.end && peek_has(peek, at);) {
        bool is_wanted = peek_big(peek, at, id_bytes) == item->id;
        uint32_t count = peek_big(peek, at + id_bytes, 1);
        for (at += id_bytes + 1; count--; at += number_bytes)
            if (is_wanted)
                apply_numbered(peek, properties, peek_big(peek, at, number_bytes) & number_mask, item);
    }
}

HeifItem heif_read_item(Peek *peek) {
    HeifItem item = {.meta = heif_find_box(peek, (Span){0, INT64_MAX}, "meta")};
    item.meta.start += VERSION_BYTES;
    Span primary = heif_find_box(peek, item.meta, "pitm");
    item.id = peek_big(peek, primary.start + VERSION_BYTES, peek_big(peek, primary.start, 1) ? 4 : 2);
    apply_properties(peek, heif_find_box(peek, item.meta, "iprp"), &item);
    return item;
}
