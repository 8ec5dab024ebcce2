#include "sources/sets/mime.h"

#include "base/limits.h"
#include "sources/sets/data_url.h"

Slice mime_cut(Slice *rest, char separator) {
    size_t length = 0;
    for (char closer = 0; length < rest->length && (closer || rest->data[length] != separator); length++) {
        char c = rest->data[length];
        if (c == closer)
            closer = 0;
        else if (!closer && c == '"')
            closer = '"';
        else if (!closer && c == '<')
            closer = '>';
    }
    Slice item = slice_trim(slice_head(*rest, length));
    *rest = slice_skip(*rest, length + 1);
    return item;
}

Slice mime_parameter(Slice items, char separator, const char *name) {
    while (items.length) {
        Slice value = mime_cut(&items, separator);
        if (!slice_is(slice_trim(slice_cut(&value, '=')), name))
            continue;
        value = slice_trim(value);
        return value.length >= 2 && value.data[0] == '"' ? (Slice){value.data + 1, value.length - 2} : value;
    }
    return (Slice){0};
}

/* Takes the headers and the empty line after them. A value may run on over indented lines. */
static Slice cut_headers(Slice *rest, MimePart *part) {
    Slice encoding = SLICE(""), unused,
          *values[] = {&unused, &part->type, &part->location, &part->id, &encoding}, *value = &unused;
    for (Slice line; !slice_is_blank(line = slice_cut(rest, '\n')) || (line.length > 1);) {
        if (!ascii_is_space(line.data[0])) {
            value = values[1 + slice_word_index(
                                   slice_trim(slice_cut(&line, ':')),
                                   "content-type content-location content-id content-transfer-encoding")];
            *value = line;
        }
        if (value != &unused)
            *value = slice_trim(slice_between(value->data, slice_end(line)));
    }
    return encoding;
}

static void write_quoted_printable(Slice text, Writer *out) {
    for (size_t i = 0; i < text.length; i++) {
        int high = text.data[i] == '=' && i + 2 < text.length ? ascii_hex_value(text.data[i + 1]) : -1,
            low = high < 0 ? -1 : ascii_hex_value(text.data[i + 2]);
        size_t end = i + 1;
        while (text.data[i] == '=' && end < text.length && text.data[end] != '\n' &&
               ascii_is_space(text.data[end]))
            end++;
        if (text.data[i] == '=' && (end == text.length || text.data[end] == '\n')) {
            i = end;
        } else {
            writer_put_byte(out, (char)(low < 0 ? text.data[i] : high * 16 + low));
            i += low < 0 ? 0 : 2;
        }
    }
}

/* Takes everything before the next line that is "--" and the boundary, and that line. */
static Slice cut_part(Slice *rest, Slice boundary, bool *is_last, bool *has_boundary) {
    Slice part = *rest;
    for (*has_boundary = false; rest->length && !*has_boundary;) {
        Slice line = slice_cut(rest, '\n'), after = slice_trim(slice_skip(line, 2 + boundary.length));
        *is_last = slice_is(after, "--");
        *has_boundary = slice_starts_with(line, "--") &&
                        slice_equal(slice_head(slice_skip(line, 2), boundary.length), boundary) &&
                        (*is_last || !after.length);
        if (*has_boundary)
            part = slice_between(part.data, line.data);
    }
    part.length -= slice_ends_with(part, "\n");
    part.length -= slice_ends_with(part, "\r");
    return part;
}

static const char *split_entity(MimePart part, Slice body, Pool *parts, int depth) {
    enum { DEEPEST = 4 };
    Slice encoding = part.type.length ? SLICE("") : cut_headers(&body, &part),
          boundary = mime_parameter(part.type, ';', "boundary");
    if (slice_starts_with(part.type, "multipart/")) {
        bool is_last = false, has_boundary = false;
        if (!boundary.length || depth == DEEPEST)
            return boundary.length ? "its parts are nested too deeply"
                                   : "it names no boundary between its parts";
        for (cut_part(&body, boundary, &is_last, &has_boundary); has_boundary && !is_last;) {
            const char *cause = split_entity(
                (MimePart){0}, cut_part(&body, boundary, &is_last, &has_boundary), parts, depth + 1);
            if (cause)
                return cause;
        }
        return has_boundary ? NULL : "it ends before its last boundary, so it has been cut short";
    }
    /* Decoding never lengthens, so it cannot overtake what it reads. */
    Writer out = writer_over((char *)body.data, body.length);
    int method = slice_word_index(encoding, "base64 quoted-printable");
    if (method >= 0)
        (method ? write_quoted_printable : base64_write_decoded)(body, &out);
    part.content = method >= 0 ? writer_text(&out) : body;
    if (part.id.length >= 2 && part.id.data[0] == '<')
        part.id = (Slice){part.id.data + 1, part.id.length - 2};
    MimePart *added = parts->count < LIMIT_PARTS ? POOL_ADD(parts, MimePart) : NULL;
    if (added)
        *added = part;
    return added ? NULL : "it has too many parts";
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the parts are decoded in place, through slices */
const char *mime_split(Slice content_type, char *body, size_t length, Pool *parts) {
    Slice text = {body, length};
    return split_entity((MimePart){.type = content_type},
                        slice_trim_start(slice_skip(text, slice_starts_with(text, "\xEF\xBB\xBF") ? 3 : 0)),
                        parts, 0);
}
