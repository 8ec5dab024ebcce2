#include "sources/sets/code_pages.h"

#include "base/library.h"
#include "base/writer.h"

#include <uchardet/uchardet.h>

/* The first row that has a start of the tag counts. Where the HTML Standard names an ISO encoding, for Polish
 * or Greek, this has the code page in which Excel and Notepad really save. */
static const struct {
    const char *languages;
    CodePages pages;
} usual[] = {
    {"cs sk pl hu hr sl ro sq bs sr-latn", {"windows-1250", "ibm852"}},
    {"ru uk be bg mk sr kk ky tg tt ba sah mn", {"windows-1251", "ibm866"}},
    {"el", {"windows-1253", "ibm737"}},
    {"tr az ku", {"windows-1254", "ibm857"}},
    {"he", {"windows-1255", "ibm862"}},
    {"ar fa ur", {"windows-1256", "windows-1256"}},
    {"et lt lv", {"windows-1257", "ibm775"}},
    {"vi", {"windows-1258", "windows-1258"}},
    {"th", {"windows-874", "windows-874"}},
    {"ja", {"shift_jis", "shift_jis"}},
    {"ko", {"euc-kr", "euc-kr"}},
    {"zh-hant zh-tw zh-hk zh-mo", {"big5", "big5"}},
    {"zh", {"gbk", "gbk"}},
};

/* "zh-TW" and "zh_TW" start with "zh" and with "zh-tw". */
static bool tag_starts_with(Slice tag, Slice start) {
    for (size_t i = 0; i < start.length; i++)
        if (i == tag.length || (tag.data[i] == '_' ? '-' : ascii_lower(tag.data[i])) != start.data[i])
            return false;
    return tag.length == start.length || !ascii_is_letter(tag.data[start.length]);
}

CodePages code_pages_of(Slice language) {
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        for (Slice rest = slice_of(usual[i].languages); rest.length;)
            if (tag_starts_with(language, slice_cut_word(&rest)))
                return usual[i].pages;
    return (CodePages){WESTERN_ENCODING, "ibm850"};
}

/* clang-format off */
#define FUNCTIONS(X) \
    X(uchardet_new) X(uchardet_handle_data) X(uchardet_data_end) X(uchardet_get_charset) X(uchardet_delete)
/* clang-format on */

Guess code_pages_guess(Slice bytes) {
    enum { ENOUGH_BYTES = 1 << 16 };
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    Guess guess = {""};
    if (!library_open("libuchardet.so.0", FUNCTIONS(LIBRARY_NAME), &api))
        return guess;
    uchardet_t detector = api.uchardet_new();
    api.uchardet_handle_data(detector, bytes.data, slice_head(bytes, ENOUGH_BYTES).length);
    api.uchardet_data_end(detector);
    string_set(guess.name, sizeof guess.name, slice_of(api.uchardet_get_charset(detector)));
    api.uchardet_delete(detector);
    return guess;
}
