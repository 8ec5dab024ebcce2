#include "media/pictures/tiff_tags.h"

enum { TAG_WIDTH = 0x100, TAG_HEIGHT = 0x101, TAG_ORIENTATION = 0x112, TYPE_SHORT = 3, BIG_TIFF = 43 };

typedef struct {
    Peek *peek;
    bool is_little;
} Numbers;

/* Of one that has eight bytes, only the low half. */
static uint32_t number_at(Numbers numbers, uint64_t at, size_t count) {
    size_t low = count < 4 ? count : 4;
    return numbers.is_little ? peek_little(numbers.peek, at, low)
                             : peek_big(numbers.peek, at + count - low, low);
}

TiffTags tiff_tags_read(Peek *peek, uint64_t start) {
    static const Orientation by_value[] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
                                           {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {1, 0, 1}};
    Numbers numbers = {peek, peek_is(peek, start, SLICE("II"))};
    size_t word = number_at(numbers, start + 2, 2) == BIG_TIFF ? 8 : 4;
    uint64_t at = start + number_at(numbers, start + word, word);
    size_t count_bytes = word == 8 ? 8 : 2;
    uint32_t count = number_at(numbers, at, count_bytes);
    TiffTags tags = {0};
    /* An entry is its tag, its type, a count and then a small value itself. */
    for (at += count_bytes; count-- && peek_has(peek, at); at += 4 + 2 * word) {
        uint32_t tag = number_at(numbers, at, 2);
        uint32_t value =
            number_at(numbers, at + 4 + word, number_at(numbers, at + 2, 2) == TYPE_SHORT ? 2 : 4);
        if (tag == TAG_WIDTH)
            tags.width = value;
        else if (tag == TAG_HEIGHT)
            tags.height = value;
        else if (tag == TAG_ORIENTATION && value >= 1 && value <= COUNT_OF(by_value))
            tags.orientation = by_value[value - 1];
    }
    return tags;
}
