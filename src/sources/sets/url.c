#include "sources/sets/url.h"

#include "base/limits.h"

#include <fnmatch.h>

static Slice cut_any(Slice *rest, const char *delimiters) {
    size_t length = 0;
    while (length < rest->length && !strchr(delimiters, rest->data[length]))
        length++;
    Slice head = slice_head(*rest, length);
    *rest = slice_skip(*rest, length);
    return head;
}

Slice url_origin(Slice url) {
    Slice rest = slice_skip(url, slice_find(url, SLICE("://")) + 3);
    cut_any(&rest, "/\\?#");
    return slice_head(url, url.length - rest.length);
}

Slice url_credentials(Slice url) {
    Slice authority = slice_skip(url_origin(url), slice_find(url, SLICE("://")) + 3);
    size_t at = slice_find_last_byte(authority, '@');
    return slice_head(authority, at < authority.length ? at : 0);
}

/* Leaves the host in `authority`. */
static Slice cut_port(Slice *authority) {
    size_t colon =
        slice_ends_with(*authority, "]") ? authority->length : slice_find_last_byte(*authority, ':');
    Slice port = slice_skip(*authority, colon + 1);
    authority->length = colon;
    return port;
}

static bool write_origin(bool is_secure, Slice host, Writer *out) {
    size_t at = slice_find_last_byte(host, '@');
    host = slice_skip(host, at < host.length ? at + 1 : 0);
    Slice digits = cut_port(&host);
    int port = is_secure ? 443 : 80, usual = port;
    writer_put_string(out, is_secure ? "https://" : "http://");
    for (size_t i = 0; i < host.length; i++) {
        if (!ascii_is_alphanumeric(host.data[i]) && (uint8_t)host.data[i] < 0x80 &&
            !strchr(host.data[0] == '[' ? "[:.]" : "-._", host.data[i]))
            return false;
        writer_put_byte(out, ascii_lower(host.data[i]));
    }
    if (slice_starts_with(host, "[") && !slice_ends_with(host, "]"))
        return false;
    if (digits.length && !slice_to_integer(digits, 1, 65535, &port))
        return false;
    if (port != usual)
        writer_format(out, ":%d", port);
    return host.length;
}

static void write_escaped(Slice text, Writer *out) {
    for (size_t i = 0; i < text.length; i++) {
        uint8_t byte = (uint8_t)text.data[i];
        if (byte > ' ' && byte < 0x7F && !strchr("\"<>`", byte))
            writer_put_byte(out, (char)byte);
        else if (byte != '\n' && byte != '\r' && byte != '\t')
            writer_format(out, "%%%02X", byte);
    }
}

/* `out` ends in a slash. Each segment is judged as it has been written, so that no spelling of ".." survives.
 */
static void append_path(Slice path, size_t root, Writer *out) {
    for (bool goes_on = true; goes_on && !out->overflowed; path = slice_skip(path, 1)) {
        size_t start = out->length;
        write_escaped(cut_any(&path, "/\\"), out);
        goes_on = path.length;
        int dots = slice_word_index(slice_skip(writer_text(out), start), ". %2e .. .%2e %2e. %2e%2e");
        if (dots >= 0)
            out->length = dots >= 2 && start > root
                              ? slice_find_last_byte(slice_head(writer_text(out), start - 1), '/') + 1
                              : start;
        else if (goes_on)
            writer_put_byte(out, '/');
    }
}

bool url_resolve(Slice base, Slice reference, Writer *out) {
    reference = cut_any(&reference, "#");
    bool has_scheme = url_is_web(reference),
         is_secure = slice_starts_with(has_scheme ? reference : base, "https");
    if (has_scheme)
        slice_cut(&reference, ':');
    size_t slashes = 0;
    while (slashes < reference.length && strchr("/\\", reference.data[slashes]))
        slashes++;
    Slice rest = slice_skip(reference, slashes);
    if (slashes < 2)
        writer_put(out, url_origin(base));
    else if (!write_origin(is_secure, cut_any(&rest, "/\\?"), out))
        return false;
    size_t root = out->length + 1;
    Slice path = cut_any(&rest, "?"),
          inherited = slice_skip(rest.length || path.length ? url_without_query(base) : base, out->length);
    if (slashes)
        writer_put_byte(out, '/');
    else
        writer_put(out,
                   path.length ? slice_head(inherited, slice_find_last_byte(inherited, '/') + 1) : inherited);
    append_path(slice_skip(path, slashes >= 2), root, out);
    write_escaped(rest, out);
    return true;
}

/* Only "*" is special. */
static bool matches_glob(Slice text, Slice glob, const char *ending, int flags) {
    char subject[LIMIT_URL_BYTES], pattern[LIMIT_URL_BYTES];
    Writer plain = writer_over(subject, sizeof subject), escaped = writer_over(pattern, sizeof pattern);
    writer_put(&plain, text);
    for (size_t i = 0; i < glob.length; i++) {
        writer_repeat(&escaped, '\\', strchr("[]?\\", glob.data[i]) != NULL);
        writer_put_byte(&escaped, glob.data[i]);
    }
    writer_put_string(&escaped, ending);
    return fnmatch(writer_string(&escaped), writer_string(&plain), flags) == 0;
}

/* The parts are compared one by one, so that a "*" in the host cannot reach into the path. */
static bool matches_pattern(Slice url, Slice pattern) {
    size_t scheme_end = slice_find(pattern, SLICE("://"));
    bool has_scheme = scheme_end < pattern.length;
    Slice wanted_scheme = has_scheme ? slice_head(pattern, scheme_end) : SLICE("*"),
          wanted_path = slice_skip(pattern, has_scheme ? scheme_end + 3 : 0);
    Slice wanted_host = cut_any(&wanted_path, "/"), wanted_port = cut_port(&wanted_host);
    Slice path = slice_skip(url_without_query(url), url_origin(url).length), host = url_origin(url),
          scheme = slice_cut(&host, ':');
    host = slice_skip(host, 2);
    Slice port = cut_port(&host), usual = slice_is(scheme, "https") ? SLICE("443") : SLICE("80");
    if (!wanted_port.length)
        wanted_port = has_scheme && !slice_ends_with(wanted_host, "*") ? usual : SLICE("*");
    if (slice_ends_with(wanted_path, "/"))
        wanted_path.length--;
    /* A server may take these for slashes, and so leave the folder. */
    bool hides_slash = slice_find_folded(path, SLICE("%2f")) < path.length ||
                       slice_find_folded(path, SLICE("%5c")) < path.length;
    return matches_glob(scheme, wanted_scheme, "", FNM_CASEFOLD) &&
           matches_glob(host, wanted_host, "", FNM_CASEFOLD) &&
           matches_glob(port.length ? port : usual, wanted_port, "", 0) &&
           !(hides_slash && wanted_path.length > 2) &&
           (matches_glob(path, wanted_path, "", 0) || matches_glob(path, wanted_path, "/*", 0));
}

bool url_is_allowed(Slice url, Slice patterns) {
    for (; patterns.length; patterns = slice_skip(patterns, 1)) {
        Slice pattern = cut_any(&patterns, " ,");
        if (pattern.length && matches_pattern(url, pattern))
            return true;
    }
    return false;
}
