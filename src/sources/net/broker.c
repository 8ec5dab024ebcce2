#include "sources/net/broker.h"

#include "sources/sets/location.h"

static bool decode(Slice text, char *buffer, size_t capacity) {
    Writer out = writer_over(buffer, capacity);
    url_write_decoded(text, &out);
    bool fits = out.length < capacity;
    writer_string(&out);
    return fits;
}

static bool is_host(Slice host) {
    for (size_t i = 0; i < host.length; i++)
        if (!ascii_is_alphanumeric(host.data[i]) && !strchr("-_.:%", host.data[i]))
            return false;
    return host.length;
}

bool broker_read_url(Broker *broker, Slice url) {
    enum { PLAIN_PORT = 1883, TLS_PORT = 8883 };
    Broker read = *broker;
    read.uses_tls = slice_starts_with(url, "mqtts://");
    read.port = read.uses_tls ? TLS_PORT : PLAIN_PORT;
    if (!read.uses_tls && !slice_starts_with(url, "mqtt://"))
        return false;
    Slice rest = slice_skip(url, strlen("mqtt://") + read.uses_tls), password = {0};
    rest.length -= slice_ends_with(rest, "/");
    size_t at = slice_find_last_byte(rest, '@');
    if (at < rest.length) {
        password = slice_head(rest, at);
        rest = slice_skip(rest, at + 1);
    }
    Slice user = slice_cut(&password, ':');
    bool is_bracketed = slice_starts_with(rest, "[");
    rest = slice_skip(rest, is_bracketed);
    Slice host = slice_cut(&rest, is_bracketed ? ']' : ':');
    rest = slice_skip(rest, is_bracketed && slice_starts_with(rest, ":"));
    if (!is_host(host) || !string_set(read.host, sizeof read.host, host) ||
        (rest.length && !slice_to_integer(rest, 1, 65535, &read.port)) ||
        !decode(user, read.user, sizeof read.user) || !decode(password, read.password, sizeof read.password))
        return false;
    *broker = read;
    return true;
}
