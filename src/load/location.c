#include "load/location.h"

#include <unistd.h>

Slice path_folder(Slice path) {
    size_t slash = slice_find_last_byte(path, '/');
    return slice_head(path, slash < path.length ? slash : 0);
}

Slice path_name(Slice path) {
    size_t slash = slice_find_last_byte(path, '/');
    return slash < path.length ? slice_skip(path, slash + 1) : path;
}

Slice path_extension(Slice path) {
    Slice name = path_name(path);
    return slice_skip(name, slice_find_last_byte(name, '.') + 1);
}

bool path_is_within(Slice path, Slice folder) {
    if (slice_ends_with(folder, "/"))
        folder.length--;
    return slice_equal(slice_head(path, folder.length), folder) &&
           (path.length == folder.length || path.data[folder.length] == '/');
}

bool path_join(char *buffer, size_t capacity, Slice folder, Slice name) {
    Writer writer = writer_over(buffer, capacity);
    writer_put(&writer, folder);
    if (!slice_ends_with(folder, "/"))
        writer_put_byte(&writer, '/');
    writer_put(&writer, name);
    writer_string(&writer);
    return !writer.overflowed;
}

bool string_set(char *buffer, size_t capacity, Slice text) {
    Writer writer = writer_over(buffer, capacity);
    writer_put(&writer, text);
    writer_string(&writer);
    return !writer.overflowed;
}

void url_write_encoded(Slice text, Writer *out) {
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (ascii_is_alphanumeric(c) || (c && strchr("/-._~!$()*,;=@", c)))
            writer_put_byte(out, c);
        else
            writer_format(out, "%%%02X", (uint8_t)c);
    }
}

void url_write_decoded(Slice text, Writer *out) {
    for (size_t i = 0; i < text.length; i++) {
        int high = text.data[i] == '%' && i + 2 < text.length ? ascii_hex_value(text.data[i + 1]) : -1,
            low = high >= 0 ? ascii_hex_value(text.data[i + 2]) : -1;
        bool is_escape = low >= 0 && (high || low);
        if (is_escape)
            writer_put_byte(out, (char)(high * 16 + low));
        else if (text.data[i] != '\n' && text.data[i] != '\t')
            writer_put_byte(out, text.data[i]);
        i += is_escape ? 2 : 0;
    }
}

static void append_segments(Writer *path, Slice segments) {
    while (segments.length) {
        Slice segment = slice_cut(&segments, '/');
        if (slice_is(segment, "..")) {
            path->length = path_folder(writer_text(path)).length;
        } else if (segment.length && !slice_is(segment, ".")) {
            writer_put_byte(path, '/');
            writer_put(path, segment);
        }
    }
}

static bool set_path(Location *location, Slice folder, Slice relative) {
    Writer path = writer_over(location->path, sizeof location->path);
    append_segments(&path, folder);
    append_segments(&path, relative);
    if (!path.length)
        writer_put_byte(&path, '/');
    writer_string(&path);
    return !path.overflowed;
}

/* Empty if there is none. */
static Slice scheme_of(Slice reference) {
    size_t length = 0;
    while (length < reference.length &&
           (ascii_is_letter(reference.data[length]) ||
            (length && (ascii_is_digit(reference.data[length]) || reference.data[length] == '+' ||
                        reference.data[length] == '-'))))
        length++;
    return slice_head(reference, length < reference.length && reference.data[length] == ':' ? length : 0);
}

bool location_resolve(Location *location, Slice base, Slice root, Slice reference) {
    reference = slice_trim(reference);
    Slice scheme = scheme_of(reference), fragment = reference, query = slice_cut(&fragment, '#'),
          path = slice_cut(&query, '?');
    bool is_own = slice_is(scheme, "placard"), is_file = slice_is(scheme, "file");
    location->scheme = is_own                                                         ? SCHEME_OWN
                       : (scheme.length && !is_file) || slice_starts_with(path, "//") ? SCHEME_OTHER
                                                                                      : SCHEME_FILE;
    bool is_web = url_is_web(reference) || (url_is_web(base) && !scheme.length);
    if (url_is_web(base) && is_file)
        location->scheme = SCHEME_OTHER;
    location->sheet[0] = location->frames[0] = '\0';
    string_set(location->query, sizeof location->query, is_web ? SLICE("") : query);
    Writer decoded = writer_over(location->fragment, sizeof location->fragment);
    url_write_decoded(fragment, &decoded);
    writer_string(&decoded);
    char buffer[LIMIT_URL_BYTES];
    decoded = writer_over(buffer, sizeof buffer);
    if (is_web && url_resolve(base, reference, &decoded)) {
        location->scheme = SCHEME_WEB;
        return string_set(location->path, sizeof location->path, writer_text(&decoded)) &&
               !decoded.overflowed;
    }
    if (location->scheme != SCHEME_FILE || is_web) {
        /* It will be shown in a message, so whatever may be a password goes. */
        size_t at = slice_find_last_byte(reference, '@');
        if (at < reference.length && slice_find(reference, SLICE("://")) < at)
            reference = slice_skip(reference, at + 1);
        location->scheme = is_own ? SCHEME_OWN : SCHEME_OTHER;
        string_set(location->path, sizeof location->path,
                   is_own ? slice_skip(path, scheme.length + 1) : reference);
        return true;
    }
    if (!path.length)
        return string_set(location->path, sizeof location->path, base);
    if (is_file)
        path = slice_skip(path, strlen("file:"));
    if (is_file && slice_starts_with(path, "//localhost/"))
        path = slice_skip(path, strlen("//localhost"));

    url_write_decoded(path, &decoded);
    for (size_t i = 0; i < decoded.length; i++)
        if (buffer[i] == '\\')
            buffer[i] = '/';
    path = writer_text(&decoded);
    return set_path(location,
                    !slice_starts_with(path, "/") ? path_folder(base)
                    : is_file                     ? SLICE("")
                                                  : root,
                    path) &&
           !decoded.overflowed;
}

bool location_from_argument(Location *location, const char *argument) {
    char folder[LIMIT_URL_BYTES] = "";
    Slice text = slice_of(argument);
    if (argument[0] != '/' && !getcwd(folder, sizeof folder))
        return false;
    *location = (Location){.scheme = SCHEME_FILE};
    bool exists = access(argument, F_OK) == 0;
    if (!exists && scheme_of(text).length)
        return location_resolve(location, SLICE("/"), SLICE("/"), text);
    size_t hash = exists ? text.length : slice_find_last_byte(text, '#');
    string_set(location->fragment, sizeof location->fragment, slice_skip(text, hash + 1));
    return set_path(location, slice_of(folder), slice_head(text, hash));
}

bool location_is_same_document(const Location *a, const Location *b) {
    return a->scheme == b->scheme && !strcmp(a->path, b->path) && !strcmp(a->query, b->query) &&
           !strcmp(a->sheet, b->sheet) && !strcmp(a->frames, b->frames);
}

void location_write(const Location *location, Writer *out) {
    if (location->scheme == SCHEME_OTHER) {
        writer_put_string(out, location->path);
        return;
    }
    writer_put_string(out, location->scheme == SCHEME_WEB    ? location->path
                           : location->scheme == SCHEME_FILE ? "file://"
                                                             : "placard:");
    if (location->scheme != SCHEME_WEB)
        url_write_encoded(slice_of(location->path), out);
    if (location->query[0])
        writer_put_byte(out, '?');
    writer_put_string(out, location->query);
    if (location->fragment[0])
        writer_put_byte(out, '#');
    url_write_encoded(slice_of(location->fragment), out);
}
