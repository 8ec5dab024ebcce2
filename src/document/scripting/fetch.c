/* A fetch is a chain of exchanges. Each that ends is looked at by follow_answer, which refuses it, takes it
 * as the response, or begins the next. */
#include "document/scripting/fetch.h"

#include "base/utf8.h"
#include "sources/net/web_exchange.h"
#include "sources/sets/url.h"

#include <stdlib.h>

#define NOT_SHARED "the server does not share it with this page (CORS)"
#define SIMPLE_METHODS "GET HEAD POST"
#define FORBIDDEN_HEADERS \
    "accept-charset accept-encoding access-control-request-headers access-control-request-method connection " \
    "content-length cookie cookie2 date dnt expect host keep-alive origin referer te trailer transfer-encoding upgrade via"
#define SHARED_HEADERS \
    "cache-control content-language content-length content-type expires last-modified pragma"

enum { HEADER_BYTES = 16 << 10 };

struct Fetch {
    Web *web;
    Exchange *exchange;
    const char *failure;
    char origin[300], url[LIMIT_URL_BYTES], method[16];
    bool is_foreign; /* some step of it has gone to another origin */
    bool is_preflight, is_opaque, sends_credentials;
    int hops;
    char headers[HEADER_BYTES]; /* the script's, and then the response's: a line for each */
    size_t body_length;
    char body[];
};

static bool is_token(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_alphanumeric(text.data[i]) &&
            (!text.data[i] || !strchr("!#$%&'*+-.^_`|~", text.data[i])))
            return false;
    return text.length;
}

static bool cut_header(Slice *lines, Slice *name, Slice *value) {
    if (!lines->length)
        return false;
    *value = slice_cut(lines, '\n');
    *name = slice_cut(value, ':');
    *value = slice_trim(*value);
    return true;
}

static Slice find_header(Slice lines, const char *wanted) {
    for (Slice name, value; cut_header(&lines, &name, &value);)
        if (slice_is(name, wanted))
            return value;
    return SLICE("");
}

static void put_header(Writer *out, Slice name, Slice value) {
    writer_put(out, name);
    writer_put_string(out, ": ");
    writer_put(out, value);
    writer_put_byte(out, '\n');
}

/* Whether a form could have sent it too. */
static bool is_simple_header(Slice name, Slice value) {
    if (!slice_is(name, "content-type"))
        return slice_word_index(name, "accept accept-language content-language") >= 0;
    Slice type = slice_trim(slice_cut(&value, ';'));
    return slice_word_index(type, "application/x-www-form-urlencoded multipart/form-data text/plain") >= 0;
}

static bool may_send_header(const Fetch *fetch, Slice name, Slice value) {
    bool is_one_line =
        slice_find_byte(value, '\r') == value.length && slice_find_byte(value, 0) == value.length;
    bool is_forbidden = slice_word_index(name, FORBIDDEN_HEADERS) >= 0 || slice_starts_with(name, "proxy-") ||
                        slice_starts_with(name, "sec-");
    return is_token(name) && is_one_line && !is_forbidden &&
           (!fetch->is_opaque || is_simple_header(name, value));
}

static void write_unusual_names(const Fetch *fetch, Writer *out) {
    for (Slice lines = slice_of(fetch->headers), name, value; cut_header(&lines, &name, &value);)
        if (!is_simple_header(name, value))
            writer_format(out, "%s%.*s", out->length ? "," : "", SLICE_ARGUMENTS(slice_head(name, 200)));
}

static bool has_simple_method(const Fetch *fetch) {
    return slice_word_index(slice_of(fetch->method), SIMPLE_METHODS) >= 0;
}

static void begin_exchange(Fetch *fetch, bool is_cleared) {
    char buffer[2 * HEADER_BYTES], list[HEADER_BYTES];
    Writer headers = writer_over(buffer, sizeof buffer), unusual = writer_over(list, sizeof list);
    write_unusual_names(fetch, &unusual);
    fetch->is_foreign |= !slice_is(url_origin(slice_of(fetch->url)), fetch->origin);
    fetch->is_preflight = fetch->is_foreign && !is_cleared && (unusual.length || !has_simple_method(fetch));
    if (fetch->is_foreign || strcmp(fetch->method, "GET") != 0)
        put_header(&headers, SLICE("Origin"), slice_of(fetch->origin));
    if (fetch->is_preflight)
        put_header(&headers, SLICE("Access-Control-Request-Method"), slice_of(fetch->method));
    else
        writer_put_string(&headers, fetch->headers);
    if (fetch->is_preflight && unusual.length)
        put_header(&headers, SLICE("Access-Control-Request-Headers"), writer_text(&unusual));
    ExchangeRequest request = {fetch->url, "OPTIONS", .headers = writer_text(&headers)};
    if (!fetch->is_preflight) {
        request.method = fetch->method;
        request.body = (Slice){fetch->body, fetch->body_length};
        request.sends_credentials = !fetch->is_foreign || fetch->sends_credentials;
    }
    web_exchange_close(fetch->web, fetch->exchange);
    fetch->exchange = web_exchange_start(fetch->web, &request);
    if (!fetch->exchange)
        fetch->failure = "there is not enough memory";
}

Fetch *fetch_start(Web *web, Slice origin, const char *url, const Message *request) {
    Fetch *fetch = malloc(sizeof *fetch + request->bytes.length);
    if (!fetch)
        return NULL;
    *fetch = (Fetch){web, .sends_credentials = request->numbers[2] != 0,
                     .is_opaque = request->numbers[3] != 0, .body_length = request->bytes.length};
    memcpy(fetch->body, request->bytes.data, request->bytes.length);
    string_set(fetch->origin, sizeof fetch->origin, origin);
    string_set(fetch->url, sizeof fetch->url, slice_of(url));
    Slice method = request->texts[1];
    Writer headers = writer_over(fetch->headers, sizeof fetch->headers);
    for (Slice lines = request->texts[2], name, value; cut_header(&lines, &name, &value);)
        if (may_send_header(fetch, name, value))
            put_header(&headers, name, value);
    writer_string(&headers);
    if (!string_set(fetch->method, sizeof fetch->method, method) || !is_token(method) ||
        slice_word_index(method, "CONNECT TRACE TRACK") >= 0 ||
        (fetch->is_opaque && !has_simple_method(fetch)))
        fetch->failure = "that method is not allowed";
    else if (headers.overflowed)
        fetch->failure = "its headers are too long";
    else
        begin_exchange(fetch, false);
    return fetch;
}

static bool is_shared(const Fetch *fetch, Slice headers) {
    Slice allowed = find_header(headers, "access-control-allow-origin");
    if (!fetch->sends_credentials && slice_is(allowed, "*"))
        return true;
    return slice_is(allowed, fetch->origin) &&
           (!fetch->sends_credentials ||
            slice_is(find_header(headers, "access-control-allow-credentials"), "true"));
}

static bool lists(const Fetch *fetch, Slice headers, const char *header, Slice wanted) {
    for (Slice list = find_header(headers, header); list.length;) {
        Slice item = slice_trim(slice_cut(&list, ','));
        if (slice_equal_folded(item, wanted) || (slice_is(item, "*") && !fetch->sends_credentials))
            return true;
    }
    return false;
}

static bool is_cleared(const Fetch *fetch, const ExchangeAnswer *answer) {
    for (Slice lines = slice_of(fetch->headers), name, value; cut_header(&lines, &name, &value);)
        if (!is_simple_header(name, value) &&
            !lists(fetch, answer->headers, "access-control-allow-headers", name))
            return false;
    return answer->code / 100 == 2 &&
           (has_simple_method(fetch) ||
            lists(fetch, answer->headers, "access-control-allow-methods", slice_of(fetch->method)));
}

static void drop_header(Fetch *fetch, const char *unwanted) {
    char before[HEADER_BYTES];
    Writer headers = writer_over(fetch->headers, sizeof fetch->headers);
    for (Slice lines = slice_of(memcpy(before, fetch->headers, sizeof before)), name, value;
         cut_header(&lines, &name, &value);)
        if (!slice_is(name, unwanted))
            put_header(&headers, name, value);
    writer_string(&headers);
}

static void redirect(Fetch *fetch, const ExchangeAnswer *answer, Slice location) {
    char buffer[LIMIT_URL_BYTES];
    Writer target = writer_over(buffer, sizeof buffer);
    if (++fetch->hops > LIMIT_REDIRECTS || !url_resolve(slice_of(fetch->url), location, &target) ||
        target.overflowed) {
        fetch->failure = "its redirects lead nowhere";
        return;
    }
    bool leaves = !slice_equal(url_origin(writer_text(&target)), url_origin(slice_of(fetch->url)));
    if (leaves)
        drop_header(fetch, "authorization");
    /* A third server must not take the second one's word for who is asking. */
    if (leaves && fetch->is_foreign)
        string_set(fetch->origin, sizeof fetch->origin, SLICE("null"));
    if (answer->code == 303 || (answer->code < 303 && !strcmp(fetch->method, "POST"))) {
        string_set(fetch->method, sizeof fetch->method, SLICE("GET"));
        fetch->body_length = 0;
        drop_header(fetch, "content-type");
    }
    string_set(fetch->url, sizeof fetch->url, writer_text(&target));
    begin_exchange(fetch, false);
}

static Slice visible_headers(Fetch *fetch, Slice all) {
    Writer out = writer_over(fetch->headers, sizeof fetch->headers);
    for (Slice lines = all, name, value; cut_header(&lines, &name, &value);) {
        bool is_exposed = !fetch->is_foreign || slice_word_index(name, SHARED_HEADERS) >= 0 ||
                          lists(fetch, all, "access-control-expose-headers", name);
        bool fits = out.length + name.length + value.length + sizeof ": \n" < out.capacity;
        if (is_exposed && fits && is_token(name) && !slice_starts_with(name, "set-cookie") &&
            utf8_valid_length(value) == value.length)
            put_header(&out, name, value);
    }
    return writer_text(&out);
}

/* Returns whether it is the response. */
static bool follow_answer(Fetch *fetch, const ExchangeAnswer *answer) {
    Slice location = answer->code / 100 == 3 ? find_header(answer->headers, "location") : SLICE("");
    if (answer->status != LOAD_OK)
        fetch->failure = load_status_text(answer->status);
    else if ((fetch->is_foreign && !fetch->is_opaque && !is_shared(fetch, answer->headers)) ||
             (fetch->is_preflight && !is_cleared(fetch, answer)))
        fetch->failure = NOT_SHARED;
    else if (fetch->is_preflight)
        begin_exchange(fetch, true);
    else if (location.length)
        redirect(fetch, answer, location);
    else
        return true;
    return false;
}

bool fetch_finish(Fetch *fetch, Message *response) {
    for (ExchangeAnswer answer;
         !fetch->failure && web_exchange_answer(fetch->web, fetch->exchange, &answer);) {
        if (!follow_answer(fetch, &answer))
            continue;
        if (fetch->is_foreign && fetch->is_opaque)
            return true;
        response->numbers[1] = answer.code;
        response->texts[0] = slice_of(fetch->url);
        response->texts[1] = visible_headers(fetch, answer.headers);
        response->bytes = answer.body;
        return true;
    }
    if (fetch->failure)
        response->texts[2] = slice_of(fetch->failure);
    return fetch->failure;
}

void fetch_close(Fetch *fetch) {
    if (fetch)
        web_exchange_close(fetch->web, fetch->exchange);
    free(fetch);
}
