#include "sources/data/csv.h"

#include "sources/data/rows.h"

typedef struct {
    Slice text; /* without its quotes, but with those inside it still doubled */
    bool is_quoted, is_unclosed, ends_line;
} Field;

static size_t find_field_end(Slice text, char separator) {
    size_t end = 0;
    while (end < text.length && text.data[end] != separator && text.data[end] != '\n')
        end++;
    return end;
}

static size_t find_closing_quote(Slice text) {
    size_t at = slice_find_byte(text, '"');
    while (at + 1 < text.length && text.data[at + 1] == '"')
        at += 2 + slice_find_byte(slice_skip(text, at + 2), '"');
    return at;
}

/* Quotes count only round a whole cell, so 12" and "Fresh" bread stay as they were typed. */
static Field cut_field(Slice *rest, char separator) {
    size_t end = find_field_end(*rest, separator);
    Field field = {.text = slice_trim(slice_head(*rest, end))};
    if (slice_starts_with(field.text, "\"") || slice_starts_with(field.text, "=\"")) {
        Slice inside = slice_between(field.text.data + (field.text.data[0] == '=' ? 2 : 1), slice_end(*rest));
        size_t quote = find_closing_quote(inside);
        Slice after = slice_skip(inside, quote + 1);
        after.length = find_field_end(after, separator);
        field.is_unclosed = quote == inside.length;
        if (slice_is_blank(after)) {
            field.text = slice_head(inside, quote);
            field.is_quoted = true;
            end = (size_t)(slice_end(after) - rest->data);
        } else {
            field.is_unclosed = (size_t)(inside.data - rest->data) + quote >= end;
        }
    }
    field.ends_line = end == rest->length || rest->data[end] == '\n';
    *rest = slice_skip(*rest, end + 1);
    return field;
}

static Slice undoubled(Slice text, Arena *memory) {
    if (slice_find_byte(text, '"') == text.length)
        return text;
    Writer out = writer_in(memory);
    for (size_t i = 0; i < text.length; i += text.data[i] == '"' ? 2 : 1)
        writer_put_byte(&out, text.data[i]);
    return writer_keep(&out, memory);
}

static bool is_digits(Slice text) {
    int number;
    return slice_to_integer(text, INT32_MIN, INT32_MAX, &number);
}

/* How many of the first lines it cuts into the same number of cells. A line that it cuts only inside an
 * amount such as 4,50 tells nothing. */
static int score_of(Slice text, char separator) {
    enum { SAMPLE_LINES = 40, MOST_CELLS = 64 };
    int lines_with[MOST_CELLS] = {0}, best = 0;
    for (int line = 0; line < SAMPLE_LINES && text.length; line++) {
        int cells = 0, numbers = 0;
        for (Field field = {0}; !field.ends_line; cells++) {
            field = cut_field(&text, separator);
            numbers += is_digits(field.text);
            if (field.is_unclosed)
                return best;
        }
        bool is_amount = !best && line && separator == ',' && cells == 2 && numbers == 2;
        int *count = &lines_with[cells < MOST_CELLS ? cells : MOST_CELLS - 1];
        if (cells > 1 && !is_amount && ++*count > best)
            best = *count;
    }
    return best;
}

/* The rarer a mark is in ordinary words, the sooner it wins a tie. Without any, each line is one cell. */
static char cut_separator(Slice *text) {
    Slice rest = *text, line = slice_cut(&rest, '\n');
    line = slice_skip(line, slice_starts_with(line, "\""));
    if (slice_starts_with(line, "sep=") && line.length > 4) {
        *text = rest;
        return line.data[4];
    }
    char chosen = '\n';
    int best = 0;
    for (const char *mark = "\t;,|"; *mark; mark++) {
        int score = score_of(*text, *mark);
        if (score > best) {
            best = score;
            chosen = *mark;
        }
    }
    return chosen;
}

Datum *csv_read(Intake *intake) {
    CellGrid grid = {.intake = intake};
    Slice rest = intake->source.text;
    /* DOS ended files so. */
    rest.length -= slice_ends_with(rest, "\x1A");
    char separator = cut_separator(&rest);
    for (size_t column = 0; rest.length && !intake->cause[0];) {
        const char *at = rest.data;
        Field field = cut_field(&rest, separator);
        if (field.is_unclosed)
            return intake_fail(intake, at, "the quote that starts this cell does not end it");
        Slice text = field.is_quoted ? undoubled(field.text, intake->memory) : field.text;
        grid_add_cell(&grid, column, (Cell){text, .at = at});
        column = field.ends_line ? 0 : column + 1;
        if (field.ends_line)
            grid_end_row(&grid, ROW_SHOWN);
    }
    grid_end_row(&grid, ROW_SHOWN);
    const Line *lines = grid_take_lines(&grid);
    return lines ? rows_add_sheet(intake, NULL, lines, SLICE("")) : intake_fail(intake, NULL, "it is empty");
}
