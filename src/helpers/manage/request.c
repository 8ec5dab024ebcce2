#include "helpers/manage/request.h"

#include "base/utf8.h"
#include "sources/sets/location.h"

#include <arpa/inet.h>

const char *request_judge_name(Slice name) {
    enum { LONGEST_PART = 255, LONGEST_NAME = 700 };
    if (utf8_valid_length(name) < name.length)
        return "its name is not UTF-8";
    for (size_t i = 0; i < name.length; i++)
        if ((uint8_t)name.data[i] < ' ' || name.data[i] == '\\' || name.data[i] == 0x7F)
            return "its name has a backslash or a control character";
    if (name.length > LONGEST_NAME)
        return N_("its name is too long");
    bool has_more = true;
    for (int depth = 1; has_more; depth++) {
        has_more = slice_find_byte(name, '/') < name.length;
        Slice part = slice_cut(&name, '/');
        if (!part.length || part.data[0] == '.')
            return N_("its name, or that of a folder, is empty or starts with a dot");
        if (part.length > LONGEST_PART || depth >= LIMIT_FOLDER_DEPTH)
            return "its name is too long, or it lies in too many folders";
    }
    return NULL;
}

const char *request_read_name(Slice encoded, Path name) {
    Writer decoded = writer_over(name, sizeof(Path) - 1);
    url_write_decoded(encoded, &decoded);
    name[decoded.length] = '\0';
    return slice_find(encoded, SLICE("%00")) < encoded.length
               ? "its name has a backslash or a control character"
               : request_judge_name(writer_text(&decoded));
}

Slice request_host_name(Slice host) {
    if (slice_starts_with(host, "["))
        return slice_skip(slice_head(host, slice_find_byte(host, ']')), 1);
    host = slice_head(host, slice_find_byte(host, ':'));
    return slice_head(host, host.length - slice_ends_with(host, "."));
}

bool request_host_is_own(Slice host, const char *names) {
    char text[INET6_ADDRSTRLEN];
    struct in6_addr address;
    Slice name = request_host_name(host);
    if (string_set(text, sizeof text, name) &&
        (inet_pton(AF_INET, text, &address) == 1 || inet_pton(AF_INET6, text, &address) == 1))
        return true;
    Slice bare = slice_ends_with(name, ".local") ? slice_head(name, name.length - strlen(".local")) : name;
    return bare.length && (slice_word_index(name, names) >= 0 || slice_word_index(bare, names) >= 0);
}

static bool is_own_origin(const RequestSource *source, Slice url) {
    const char *scheme = source->is_secure ? "https://" : "http://";
    Slice rest = slice_skip(url, strlen(scheme));
    return slice_starts_with(url, scheme) && slice_equal_folded(slice_cut(&rest, '/'), source->host);
}

/* A program that is no browser sends none of the three. */
bool request_is_from_other_site(const RequestSource *source) {
    if (source->origin.length)
        return !is_own_origin(source, source->origin);
    if (source->is_entrance && slice_is(source->method, "GET"))
        return false;
    if (source->fetch_site.length)
        return slice_word_index(source->fetch_site, "same-origin none") < 0;
    return source->referer.length && !is_own_origin(source, source->referer);
}
