#include "helpers/pictures/drawing_mend.h"

enum { DEEPEST = 128 };

/* `rest` starts at a "<". Returns the length of what begins there, or 0 if it has no end. */
static size_t length_of_tag(Slice rest) {
    bool is_comment = slice_starts_with(rest, "<!--");
    if (is_comment || slice_starts_with(rest, "<![CDATA[")) {
        size_t end = slice_find(rest, is_comment ? SLICE("-->") : SLICE("]]>"));
        return end < rest.length ? end + 3 : 0;
    }
    char quote = 0;
    for (size_t at = 0; at < rest.length; at++) {
        char c = rest.data[at];
        if (!quote && c == '>')
            return at + 1;
        if (c == quote)
            quote = 0;
        else if (!quote && (c == '"' || c == '\''))
            quote = c;
    }
    return 0;
}

Slice drawing_mend(Slice text, Writer *end) {
    Slice open[DEEPEST], whole = slice_head(text, 0);
    size_t depth = 0;
    for (Slice rest = text; depth < DEEPEST;) {
        rest = slice_skip(rest, slice_find_byte(rest, '<'));
        size_t length = length_of_tag(rest);
        if (!length)
            break;
        Slice inside = {rest.data + 1, length - 2};
        rest = slice_skip(rest, length);
        whole.length = text.length - rest.length;
        if (slice_starts_with(inside, "/"))
            depth -= depth > 0;
        else if (inside.length && ascii_is_letter(inside.data[0]) && !slice_ends_with(inside, "/"))
            open[depth++] = slice_cut_word(&inside);
    }
    while (depth--)
        writer_format(end, "</%.*s>", SLICE_ARGUMENTS(slice_head(open[depth], 100)));
    return whole;
}
