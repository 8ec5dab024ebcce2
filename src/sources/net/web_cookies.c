#include "sources/net/web_cookies.h"

#include "sources/sets/url.h"

typedef struct {
    uint64_t hash;
    bool has_one_for_host;
} Jar;

/* libcurl gives a line for each: domain, subdomains, path, secure, expiry, name and value, with tabs between.
 */
static Jar look_into_jar(const Transfer *transfer) {
    struct curl_slist *cookies = NULL;
    Jar jar = {0};
    Slice origin = url_origin(slice_of(transfer->url));
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_COOKIELIST, &cookies);
    for (const struct curl_slist *cookie = cookies; cookie; cookie = cookie->next) {
        Slice rest = slice_of(cookie->data), domain = slice_cut(&rest, '\t');
        domain = slice_skip(domain, slice_starts_with(domain, "#HttpOnly_") ? strlen("#HttpOnly_") : 0);
        domain = slice_skip(domain, slice_starts_with(domain, "."));
        for (int skipped = 0; skipped < 4; skipped++)
            slice_cut(&rest, '\t');
        jar.hash += hash_mix(slice_hash(domain), slice_hash(rest));
        jar.has_one_for_host |= slice_find_folded(origin, domain) < origin.length;
    }
    transfer->fetcher->curl.curl_slist_free_all(cookies);
    return jar;
}

static void begin_privacy(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    if (web->has_visitor && transfer->visitor == web->visitor)
        transfer->is_personal = transfer->is_private = web->is_private = true;
}

void web_cookies_note_request(Transfer *transfer) {
    transfer->sends_cookie = look_into_jar(transfer).has_one_for_host;
    if (transfer->sends_cookie)
        begin_privacy(transfer);
}

void web_cookies_note_answer(Transfer *transfer) {
    Web *web = transfer->fetcher->web;
    Jar jar = look_into_jar(transfer);
    if (transfer->visitor != web->visitor)
        return;
    if (jar.hash != web->cookies)
        begin_privacy(transfer);
    web->cookies = jar.hash;
}

void web_cookies_forget(Fetcher *fetcher) {
    CURL *handle =
        fetcher->multi && fetcher->visitor != fetcher->web->visitor ? fetcher->curl.curl_easy_init() : NULL;
    fetcher->visitor = fetcher->web->visitor;
    if (!handle)
        return;
    fetcher->curl.curl_easy_setopt(handle, CURLOPT_SHARE, fetcher->cookies);
    fetcher->curl.curl_easy_setopt(handle, CURLOPT_COOKIELIST, "ALL");
    fetcher->curl.curl_easy_cleanup(handle);
}
