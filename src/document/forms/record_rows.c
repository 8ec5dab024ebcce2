#include "document/forms/record_rows.h"

typedef struct {
    Slice text;
    size_t cells;
    bool is_ended, is_in_quotes;
} Row;

static Row cut_row(Slice *rest) {
    Row row = {.cells = 1};
    size_t at = 0;
    for (bool may_open = true; at < rest->length && !row.is_ended; at++) {
        char c = rest->data[at];
        bool is_quote = c == '"' && (row.is_in_quotes || may_open);
        row.is_in_quotes ^= is_quote;
        row.cells += c == ',' && !row.is_in_quotes;
        row.is_ended = c == '\n' && !row.is_in_quotes;
        /* A quote that follows a closing one is a doubled one, and opens the cell again. */
        may_open = is_quote || c == ',';
    }
    row.text = slice_head(*rest, at - row.is_ended);
    row.text.length -= !row.is_in_quotes && slice_ends_with(row.text, "\r");
    *rest = slice_skip(*rest, at);
    return row;
}

Slice record_rows_cut(Slice *rest) {
    return cut_row(rest).text;
}

static bool starts_as_ours(Slice text) {
    const Slice pattern = SLICE("0000-00-00 00:00:00,\"");
    for (size_t i = 0; i < text.length && i < pattern.length; i++)
        if (pattern.data[i] == '0' ? !ascii_is_digit(text.data[i]) : text.data[i] != pattern.data[i])
            return false;
    return true;
}

/* An editor may leave the last row without a line end too, but then it has all its cells. */
static bool is_torn(Row row, size_t columns) {
    if (row.is_ended || !starts_as_ours(row.text) || slice_find_byte(row.text, '\r') < row.text.length)
        return false;
    /* An open quote must not take the rows after it along. */
    for (Slice lines = row.text; slice_cut(&lines, '\n'), lines.length;)
        if (lines.length > strlen("0000-00-00") &&
            starts_as_ours(slice_head(lines, strlen("0000-00-00 00:00"))))
            return false;
    return row.is_in_quotes || row.cells < columns || slice_ends_with(row.text, ",");
}

Slice record_rows_whole_part(Slice text) {
    /* A file system may have made room for a row that it never wrote. */
    while (text.length && !text.data[text.length - 1])
        text.length--;
    Slice rest = text;
    Row header = cut_row(&rest);
    while (rest.length) {
        Row row = cut_row(&rest);
        if (is_torn(row, header.cells))
            return slice_between(text.data, row.text.data);
    }
    return text;
}

bool record_rows_can_grow(Slice whole) {
    Slice header = slice_skip(whole, slice_starts_with(whole, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0);
    header = record_rows_cut(&header);
    if (slice_find_byte(header, '"') < header.length || !slice_is(slice_cut(&header, ','), "Time"))
        return false;
    while (whole.length)
        if (cut_row(&whole).is_in_quotes)
            return false;
    return true;
}
