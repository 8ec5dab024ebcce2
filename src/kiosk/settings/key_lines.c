#include "kiosk/settings/key_lines.h"

#include "base/utf8.h"
#include "sources/sets/path.h"

static Slice unquoted(Slice value) {
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u201E", "\u201C"}, {"\u2018", "\u2019"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        size_t width = strlen(pairs[i][0]);
        if (value.length >= 2 * width && slice_starts_with(value, pairs[i][0]) &&
            slice_ends_with(value, pairs[i][1]))
            return (Slice){value.data + width, value.length - 2 * width};
    }
    return value;
}

Slice key_lines_cut_key(Slice *line) {
    size_t split = slice_find_byte(*line, '=');
    /* No key has a colon, so an "=" after one belongs to the value. */
    bool is_in_value = split == line->length || slice_find_byte(*line, ':') < split;
    for (size_t i = 0; is_in_value && i < split; i++)
        if (line->data[i] == ':' || ascii_is_space(line->data[i]))
            split = i;
    Slice key = slice_trim(slice_head(*line, split));
    *line = unquoted(slice_trim(slice_skip(*line, split + 1)));
    return key;
}

/* Text pasted from a web page or a word processor brings no-break spaces with it. */
static Slice with_plain_spaces(Slice text, Writer *out) {
    enum { NARROW_NO_BREAK_SPACE = 0x202F };
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        writer_put_character(
            out, character == NO_BREAK_SPACE || character == NARROW_NO_BREAK_SPACE ? ' ' : character);
    }
    return slice_trim(writer_text(out));
}

void key_lines_read(Source *source, KeyLineReader read, void *context, const Diagnostics *diagnostics) {
    Diagnostics with_remarks = {diagnostics->listen, diagnostics->context, true};
    for (Slice rest = source->text; rest.length;) {
        char plain[2 * sizeof(Path)], buffer[400];
        Writer spaced = writer_over(plain, sizeof plain), message = writer_over(buffer, sizeof buffer);
        Slice written = slice_trim(slice_cut(&rest, '\n'));
        Slice line = with_plain_spaces(written, &spaced);
        if (!line.length || strchr("#;[", line.data[0]))
            continue;
        Severity severity = read(context, line, &message) ? SEVERITY_REMARK : SEVERITY_WARNING;
        if (message.length)
            diagnostics_report(&with_remarks, severity, source, written.data, "%.*s",
                               SLICE_ARGUMENTS(slice_trim(writer_text(&message))));
    }
}
