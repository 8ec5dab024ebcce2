#include "graphics/text/thai.h"

#include "base/utf8.h"

enum { LONGEST_RUN = 1024, TIS_620_OFFSET = 0xE00 - 0xA0 };

static bool open_dictionary(FontLibrary *fonts) {
    if (!fonts->has_tried_thai && library_open("libthai.so.0", THAI_FUNCTIONS(LIBRARY_NAME), &fonts->thai))
        fonts->thai_dictionary = fonts->thai.th_brk_new(NULL);
    fonts->has_tried_thai = true;
    return fonts->thai_dictionary;
}

/* Whether a word starts at each letter. libthai allocates, so its answers are kept. */
static const bool *word_starts(FontLibrary *fonts, const thchar_t *letters, size_t count) {
    uint64_t key = slice_hash((Slice){(const char *)letters, count});
    bool *starts = cache_find(&fonts->answers, key);
    if (starts)
        return starts;
    int positions[LONGEST_RUN];
    starts = memset(cache_add(&fonts->answers, key, count + 1), 0, count + 1);
    for (int i = fonts->thai.th_brk_find_breaks(fonts->thai_dictionary, letters, positions, count); i > 0;
         i--)
        starts[positions[i - 1]] = true;
    return starts;
}

void thai_mark_words(FontLibrary *fonts, Slice text, Writer *out) {
    while (text.length && open_dictionary(fonts)) {
        thchar_t letters[LONGEST_RUN + 1];
        size_t count = 0;
        while (count < LONGEST_RUN && unicode_is_thai(utf8_first(text)))
            letters[count++] = (thchar_t)(utf8_cut(&text) - TIS_620_OFFSET);
        letters[count] = 0;
        const bool *starts = count ? word_starts(fonts, letters, count) : NULL;
        for (size_t i = 0; i < count; i++) {
            if (i && starts[i])
                writer_put_character(out, ZERO_WIDTH_SPACE);
            writer_put_character(out, letters[i] + (uint32_t)TIS_620_OFFSET);
        }
        if (!count)
            writer_put_character(out, utf8_cut(&text));
    }
    writer_put(out, text);
}

void thai_close(FontLibrary *fonts) {
    if (fonts->thai_dictionary)
        fonts->thai.th_brk_delete(fonts->thai_dictionary);
}
