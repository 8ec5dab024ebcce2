#include "sources/net/web_transfer.h"

#include "sources/sets/location.h"

#include <math.h>

long transfer_timeout(const Web *web) {
    return (long)fmax(1, fmin(3600, ceil((double)web->timeout / 1000)));
}

long transfer_code(const Transfer *transfer) {
    long code = 0;
    transfer->fetcher->curl.curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &code);
    return code;
}

Slice transfer_header(const Transfer *transfer, const char *name, bool joins, char *buffer, size_t capacity) {
    Writer out = writer_over(buffer, capacity);
    struct curl_header *header;
    for (size_t i = 0;
         (!i || joins) && transfer->fetcher->curl.curl_easy_header(transfer->handle, name, i, CURLH_HEADER,
                                                                   -1, &header) == CURLHE_OK;
         i++) {
        writer_repeat(&out, ',', i > 0);
        writer_put(&out, slice_trim(slice_of(header->value)));
    }
    if (strpbrk(writer_string(&out), "\r\n") || out.overflowed)
        buffer[0] = '\0';
    return slice_of(buffer);
}

void transfer_set_timeout(const Transfer *transfer, long seconds) {
    transfer->fetcher->curl.curl_easy_setopt(transfer->handle, CURLOPT_TIMEOUT, seconds);
}

bool transfer_has_page(const Transfer *transfer) {
    long code = transfer_code(transfer);
    return code / 100 == 2 || (transfer->post && (code == 400 || code == 403 || code == 409 || code == 422));
}

uint64_t transfer_source(const Transfer *transfer) {
    return transfer->hops ? web_cache_checksum(url_without_query(slice_of(transfer->url))) : 0;
}
