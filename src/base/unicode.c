#include "base/unicode.h"

#include "base/library.h"

#include <linebreak.h>
#include <pthread.h>

#define PROPERTY_FUNCTIONS(X) X(utf8proc_category) X(utf8proc_decompose_char)
#define BREAK_FUNCTIONS(X) X(set_linebreaks_utf32)

static struct { PROPERTY_FUNCTIONS(LIBRARY_POINTER) } properties;

static struct { BREAK_FUNCTIONS(LIBRARY_POINTER) } breaks;

static void open_properties(void) {
    library_open("libutf8proc.so.2 libutf8proc.so.3", PROPERTY_FUNCTIONS(LIBRARY_NAME), &properties);
}

static void open_breaks(void) {
    library_open("libunibreak.so.6 libunibreak.so.5 libunibreak.so.1", BREAK_FUNCTIONS(LIBRARY_NAME),
                 &breaks);
}

static bool has_properties(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_properties);
    return properties.utf8proc_category;
}

utf8proc_category_t unicode_category(uint32_t character) {
    return has_properties() ? properties.utf8proc_category((int32_t)character) : UTF8PROC_CATEGORY_LO;
}

size_t unicode_decompose(uint32_t character, utf8proc_option_t options, int32_t *parts, size_t capacity) {
    parts[0] = (int32_t)character;
    if (!has_properties())
        return 1;
    utf8proc_ssize_t count = properties.utf8proc_decompose_char((int32_t)character, parts,
                                                                (utf8proc_ssize_t)capacity, options, NULL);
    return count < 0 || (size_t)count > capacity ? 0 : (size_t)count;
}

bool unicode_allows_break(const uint32_t characters[3]) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_breaks);
    char after[3] = {0, LINEBREAK_NOBREAK, 0};
    if (breaks.set_linebreaks_utf32)
        breaks.set_linebreaks_utf32(characters, sizeof after, NULL, after);
    return after[1] == LINEBREAK_ALLOWBREAK || after[1] == LINEBREAK_MUSTBREAK;
}
