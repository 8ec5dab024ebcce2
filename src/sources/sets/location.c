#include "sources/sets/location.h"

#include "base/redact.h"

#include <unistd.h>

Slice location_url(Slice path, char buffer[ENCODED_URL_BYTES]) {
    if (url_is_web(path))
        return path;
    Writer url = writer_over(buffer, ENCODED_URL_BYTES);
    writer_put_string(&url, "file://");
    url_write_encoded(path, &url);
    return writer_text(&url);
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

/* A network path ("//host/share") and every scheme that is not named here lead nowhere. */
static Scheme classify(Slice base, Slice reference) {
    Slice scheme = scheme_of(reference);
    if (slice_is(scheme, "placard"))
        return SCHEME_OWN;
    if (url_is_web(reference) || (url_is_web(base) && !scheme.length))
        return SCHEME_WEB;
    if (slice_is(scheme, "file"))
        return url_is_web(base) ? SCHEME_OTHER : SCHEME_FILE;
    return scheme.length || slice_starts_with(reference, "//") ? SCHEME_OTHER : SCHEME_FILE;
}

/* It will be shown in a message, so whatever may be a password goes. */
static void set_other(Location *location, Slice reference) {
    size_t at = slice_find_last_byte(reference, '@');
    if (at < reference.length && slice_find(reference, SLICE("://")) < at)
        reference = slice_skip(reference, at + 1);
    reference = redact_password(reference);
    location->scheme = SCHEME_OTHER;
    string_set(location->path, sizeof location->path, reference);
}

static bool resolve_url(Location *location, Slice base, Slice reference) {
    char buffer[LIMIT_URL_BYTES];
    Writer url = writer_over(buffer, sizeof buffer);
    location->query[0] = '\0';
    if (url_resolve(base, reference, &url))
        return string_set(location->path, sizeof location->path, writer_text(&url)) && !url.overflowed;
    set_other(location, reference);
    return true;
}

static bool resolve_file(Location *location, Slice base, Slice root, Slice path) {
    if (!path.length)
        return string_set(location->path, sizeof location->path, base);
    if (slice_starts_with(path, "file:")) {
        root = SLICE("");
        path = slice_skip(path, strlen("file:"));
        if (slice_starts_with(path, "//localhost/"))
            path = slice_skip(path, strlen("//localhost"));
    }
    char buffer[LIMIT_URL_BYTES];
    Writer decoded = writer_over(buffer, sizeof buffer);
    url_write_decoded(path, &decoded);
    for (size_t i = 0; i < decoded.length; i++)
        if (buffer[i] == '\\')
            buffer[i] = '/';
    path = writer_text(&decoded);
    Slice folder = slice_starts_with(path, "/") ? root : path_folder(base);
    return set_path(location, folder, path) && !decoded.overflowed;
}

/* It does not say whether the server speaks TLS. One that names a port of its own is taken not to. */
static bool resolve_calendar(Location *location, Slice reference) {
    char buffer[LIMIT_URL_BYTES];
    Writer url = writer_over(buffer, sizeof buffer);
    bool is_secure = slice_is(slice_cut(&reference, ':'), "webcals");
    Slice rest = slice_skip(reference, 2), host = slice_cut(&rest, '/');
    size_t colon = slice_find_last_byte(host, ':');
    int port;
    is_secure |= !slice_to_integer(slice_skip(host, colon + 1), 1, UINT16_MAX, &port) || port == 443;
    writer_put_string(&url, is_secure ? "https:" : "http:");
    writer_put(&url, reference);
    return location_resolve(location, SLICE("/"), SLICE(""), writer_text(&url)) && !url.overflowed;
}

bool location_resolve(Location *location, Slice base, Slice root, Slice reference) {
    reference = slice_trim(reference);
    if (slice_starts_with(reference, "webcal://") || slice_starts_with(reference, "webcals://"))
        return resolve_calendar(location, reference);
    Slice fragment = reference;
    Slice query = slice_cut(&fragment, '#');
    Slice path = slice_cut(&query, '?');
    location->scheme = classify(base, reference);
    location->sheet[0] = location->frames[0] = '\0';
    string_set(location->query, sizeof location->query, query);
    Writer decoded = writer_over(location->fragment, sizeof location->fragment);
    url_write_decoded(fragment, &decoded);
    writer_string(&decoded);
    switch (location->scheme) {
    case SCHEME_FILE: return resolve_file(location, base, root, path);
    case SCHEME_WEB: return resolve_url(location, base, reference);
    case SCHEME_OWN:
        string_set(location->path, sizeof location->path, slice_skip(path, strlen("placard:")));
        break;
    case SCHEME_OTHER: set_other(location, reference); break;
    }
    return true;
}

Location location_of_file(Slice path) {
    Location location = {.scheme = SCHEME_FILE};
    string_set(location.path, sizeof location.path, path);
    return location;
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
    if (location->scheme == SCHEME_WEB)
        writer_put_string(out, location->path);
    else
        writer_put_string(out, location->scheme == SCHEME_FILE ? "file://" : "placard:");
    if (location->scheme != SCHEME_WEB)
        url_write_encoded(slice_of(location->path), out);
    if (location->query[0])
        writer_put_byte(out, '?');
    writer_put_string(out, location->query);
    if (location->fragment[0])
        writer_put_byte(out, '#');
    url_write_encoded(slice_of(location->fragment), out);
}
