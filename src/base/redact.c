#include "base/redact.h"

/* Where "name:password@" starts, if there is one: after the scheme's slashes, which may lack their colon. */
static size_t start_of_login(Slice word) {
    size_t slashes = slice_find(word, SLICE("//"));
    return slashes < slice_find_byte(word, '@') && slashes + 2 <= word.length ? slashes + 2 : 0;
}

/* A port and a path may have a colon and an "@" too, as in "host:8080/logo@2x.png". */
static bool has_port(Slice rest) {
    Slice port = slice_cut(&rest, '/');
    slice_cut(&port, ':');
    return rest.length && slice_to_integer(port, 1, 65535, &(int){0});
}

Slice redact_password(Slice value) {
    size_t start = start_of_login(value);
    Slice rest = slice_skip(value, start);
    size_t at = slice_find_last_byte(rest, '@'), colon = slice_find_byte(rest, ':');
    if (at == rest.length)
        return value;
    bool is_name_alone = start && at < slice_find_byte(rest, '/');
    bool is_in_path = start && slice_find_byte(rest, '/') < colon;
    bool has_password = colon < at && !is_in_path && !has_port(rest) && !slice_starts_with(value, "mailto:");
    return is_name_alone || has_password ? slice_skip(rest, at + 1) : value;
}

/* A question mark that ends a sentence, or stands in a file's name, starts no query. */
static Slice without_query(Slice word) {
    size_t mark = slice_find_byte(word, '?');
    Slice query = slice_skip(word, mark + 1);
    bool is_url = slice_find(word, SLICE("://")) < mark;
    return is_url || slice_find_byte(query, '=') < query.length ? slice_head(word, mark) : word;
}

static void write_word(Slice word, Writer *out) {
    Slice rest = redact_password(word);
    if (rest.length < word.length)
        writer_put(out, slice_head(word, start_of_login(word)));
    bool is_url = slice_find(word, SLICE("://")) < word.length;
    writer_put(out, is_url ? slice_head(rest, slice_find_byte(rest, '?')) : without_query(rest));
}

void redact_write(Slice text, Writer *out) {
    while (text.length) {
        size_t length = 0;
        while (length < text.length && text.data[length] != ' ' && text.data[length] != '"')
            length++;
        /* The sentence's own colon stays. */
        length -= length > 1 && text.data[length - 1] == ':';
        write_word(slice_head(text, length), out);
        writer_put(out, slice_head(slice_skip(text, length), 1));
        text = slice_skip(text, length + 1);
    }
}

void redact_into(char *buffer, size_t capacity, Slice text) {
    Writer out = writer_over(buffer, capacity);
    redact_write(text, &out);
    writer_string(&out);
}
