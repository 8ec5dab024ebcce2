#include "base/language.h"

/* ISO 639-1, and then the codes of ISO 639-2 that video files use. */
static const char *const codes[] = {
    "ar ara",        "bg bul", "ca cat", "cs ces cze", "cy cym wel", "da dan",     "de deu ger",
    "el ell gre",    "en eng", "es spa", "et est",     "eu eus baq", "fa fas per", "fi fin",
    "fr fra fre",    "ga gle", "he heb", "hi hin",     "hr hrv",     "hu hun",     "id ind",
    "is isl ice",    "it ita", "ja jpn", "ko kor",     "lt lit",     "lv lav",     "nl nld dut",
    "no nb nor nob", "pl pol", "pt por", "ro ron rum", "ru rus",     "sk slk slo", "sl slv",
    "sr srp",        "sv swe", "th tha", "tr tur",     "uk ukr",     "vi vie",     "zh zho chi"};

Slice language_primary(Slice tag) {
    tag = slice_head(tag, slice_find_byte(tag, '-'));
    tag = slice_head(tag, slice_find_byte(tag, '_'));
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (slice_word_index(tag, codes[i]) > 0)
            return slice_word_at(codes[i], 0);
    return tag;
}

bool language_is_known(Slice code) {
    for (size_t i = 0; code.length == 2 && i < COUNT_OF(codes); i++)
        if (slice_word_index(code, codes[i]) >= 0)
            return true;
    return false;
}
