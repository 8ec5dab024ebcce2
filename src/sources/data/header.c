#include "sources/data/header.h"

enum { MOST_TITLE_LINES = 20, SAMPLE_LINES = 40 };

bool header_takes_for_number(Slice text) {
    size_t digits = 0, others = 0;
    for (size_t i = 0; i < text.length; i++) {
        digits += ascii_is_digit(text.data[i]);
        others += !ascii_is_digit(text.data[i]) && !strchr(" .,:'-+%()", text.data[i]);
    }
    return digits && others <= 5 && !(ascii_is_letter(text.data[0]) && others > 3);
}

static bool has_number(const Line *line) {
    for (const Entry *entry = line->first; entry; entry = entry->next)
        if (ascii_is_digit(entry->text.data[0]) && header_takes_for_number(entry->text))
            return true;
    return false;
}

/* As "Date: | 1 June" is, above a table. */
static bool is_labelled(const Line *line) {
    return slice_ends_with(line->first->text, ":");
}

/* Whether the lines from `first` up to `end` are a table already: a header with an amount under it, or three
 * rows. */
static bool is_table(const Line *first, const Line *end) {
    int rows = 0;
    for (const Line *line = first; line != end; line = line->next) {
        rows += line->width > 1 && !is_labelled(line);
        if (rows >= 3 || (rows == 2 && has_number(line) && !has_number(first)))
            return true;
    }
    return false;
}

/* One long row among short ones has a remark beside it, and is no header. */
static bool heads_wider_rows(const Line *line, size_t narrow_width) {
    int rows = 0, wider = 0;
    for (line = line->next; line && rows < SAMPLE_LINES; line = line->next, rows++)
        wider += line->width > narrow_width;
    return 2 * wider > rows;
}

/* The first wider line, if all before it are titles and notes; else NULL. */
static const Line *line_below_titles(const Line *first) {
    const Line *wider = first->next;
    int above = 1;
    for (; wider && wider->width <= first->width && above < MOST_TITLE_LINES; above++)
        wider = wider->next;
    if (!wider || wider->width <= first->width || is_table(first, wider))
        return NULL;
    bool has_rows = heads_wider_rows(wider, first->width);
    if (first->width == 1 && has_rows && (above < 3 || wider->follows_gap))
        return wider;
    if (has_number(wider))
        return NULL;
    if (first->width == 1)
        return has_rows || above == 1 || wider->follows_gap ? wider : NULL;
    bool stands_apart = wider->follows_gap || is_labelled(first) || 2 * first->width <= wider->width;
    return stands_apart && (has_rows || (!wider->next && wider->follows_gap)) ? wider : NULL;
}

const Line *header_find(const Line *first) {
    enum { MOST_STEPS = 4 };
    const Line *header = first, *below;
    for (int step = 0; step < MOST_STEPS && (below = line_below_titles(header)); step++)
        header = below;
    return header;
}

bool header_is_repeated(const Line *header, const Line *line) {
    const Entry *own = line->first;
    for (const Entry *entry = header->first; entry && own; entry = entry->next, own = own->next)
        if (!slice_equal(entry->text, own->text))
            return false;
    return line->width == header->width && header->width > 1;
}

/* It comes after an empty row, is all words, and has amounts under it as all the rows before it have. */
const Line *header_find_next_table(const Line *header) {
    bool is_all_amounts = true;
    for (const Line *line = header->next; line; line = line->next) {
        const Line *other = line->width == 1 && line->next ? line->next : line;
        bool may_head = line->follows_gap && line != header->next && other->width > 1 && !has_number(other) &&
                        other->next && has_number(other->next) && !header_is_repeated(header, other);
        if (may_head && (is_all_amounts || other->width > header->width))
            return line;
        is_all_amounts &= line->width == 1 || has_number(line);
    }
    return NULL;
}
