#include "net/web_response.h"

#include "sets/archive.h"
#include "sets/location.h"
#include "sets/mime.h"

#include <math.h>

/* RFC 9111, 4.2.1, without guessing: what says nothing is revalidated each time. -1 if the answer has no such
 * header. */
static int64_t lifetime_of(const Transfer *transfer, Slice control) {
    char expires[64], date[64], text[32];
    double seconds = 0, age = 0;
    Slice most = mime_parameter(control, ',', "max-age"),
          stated_age = transfer_header(transfer, "Age", false, text, sizeof text);
    if (!slice_cut_number(&most, &seconds) &&
        transfer_header(transfer, "Expires", false, expires, sizeof expires).length) {
        time_t (*parse)(const char *, const time_t *) = transfer->fetcher->curl.curl_getdate;
        transfer_header(transfer, "Date", false, date, sizeof date);
        seconds = parse(date, NULL) < 0 ? 0 : difftime(parse(expires, NULL), parse(date, NULL));
    } else if (!control.length) {
        return -1;
    }
    slice_cut_number(&stated_age, &age);
    return mime_parameter(control, ',', "no-cache").data
               ? 0
               : (int64_t)(1000 * fmax(0, fmin(1e9, seconds - age)));
}

static bool is_sound_zip(const Transfer *transfer) {
    const char *cause;
    Archive *archive =
        transfer->spill.is_open
            ? archive_open_descriptor(spill_reopen(&transfer->spill), transfer->spill.size, &cause)
            : archive_open_bytes((Slice){transfer->content, transfer->size}, &cause);
    bool is_sound = archive && archive_verify(archive);
    archive_close(archive);
    return is_sound;
}

static LoadStatus status_of_result(const Transfer *transfer, CURLcode result) {
    switch (result) {
    case CURLE_OK: return LOAD_OK;
    case CURLE_OPERATION_TIMEDOUT: return LOAD_TIMED_OUT;
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CONNECT_ERROR: return LOAD_BAD_CERTIFICATE;
    case CURLE_SSL_CACERT_BADFILE: return LOAD_BAD_CA_FILE;
    default:
        if (transfer->is_too_large)
            return LOAD_TOO_LARGE;
        return transfer_code(transfer) ? LOAD_CUT_SHORT : LOAD_UNREACHABLE;
    }
}

static LoadStatus judge(const Transfer *transfer, CURLcode result, Description *answer) {
    char location[LIMIT_URL_BYTES];
    Location target;
    long code = transfer_code(transfer);
    if (code == 206 || (code < 200 && result == CURLE_OK))
        return LOAD_CUT_SHORT;
    if (code < 300 || (transfer_has_page(transfer) && transfer->size))
        return status_of_result(transfer, result);
    if (code == 304 && transfer->headers)
        return LOAD_OK;
    if (code == 404 || code == 410)
        return LOAD_MISSING;
    if (code == 401 || code == 403)
        return LOAD_FORBIDDEN;
    if (code >= 400)
        return LOAD_SERVER_FAULT;
    Slice reference = transfer_header(transfer, "Location", false, location, sizeof location);
    if (!reference.length || !location_resolve(&target, slice_of(transfer->url), SLICE(""), reference))
        return LOAD_SERVER_FAULT;
    memcpy(answer->redirect, target.path, sizeof answer->redirect);
    return target.scheme == SCHEME_WEB ? LOAD_OK : LOAD_BAD_REDIRECT;
}

Answer web_response_read(const Transfer *transfer, CURLcode result) {
    char buffer[512];
    Slice control = transfer_header(transfer, "Cache-Control", true, buffer, sizeof buffer);
    Slice content = {transfer->content, transfer->size};
    Answer answer = {.is_unchanged = transfer_code(transfer) == 304,
                     .may_be_stored = !mime_parameter(control, ',', "no-store").data,
                     .may_store_redirect = transfer->may_store_redirect,
                     .is_set = transfer->is_set,
                     .url = transfer->url,
                     .redirect_lifetime = transfer->redirect_lifetime,
                     .content = transfer->spill.is_open ? NULL : transfer->content,
                     .spill = transfer->spill};
    Description *description = &answer.description;
    *description = (Description){.size = transfer->spill.size + content.length,
                                 .lifetime = lifetime_of(transfer, control),
                                 .source = transfer_source(transfer),
                                 .is_zip = transfer->is_set};
    answer.status = judge(transfer, result, description);
    if (answer.status == LOAD_OK && transfer->is_set && !answer.is_unchanged && !description->redirect[0] &&
        !is_sound_zip(transfer))
        answer.status = LOAD_BAD_ZIP;
    /* A set is good for no longer than the redirect that led to it. */
    if (transfer->is_set && description->lifetime > transfer->redirect_lifetime)
        description->lifetime = transfer->redirect_lifetime;
    description->checksum = web_cache_checksum(answer.status == LOAD_OK ? content : SLICE(""));
    if (transfer->spill.is_open)
        description->checksum = transfer->checksum;
    transfer_header(transfer, "Content-Type", false, description->labels.type,
                    sizeof description->labels.type);
    transfer_header(transfer, "Link", true, description->labels.links, sizeof description->labels.links);
    transfer_header(transfer, "Refresh", false, description->labels.refresh,
                    sizeof description->labels.refresh);
    transfer_header(transfer, "ETag", false, description->tag, sizeof description->tag);
    transfer_header(transfer, "Last-Modified", false, description->modified, sizeof description->modified);
    return answer;
}

bool web_response_has_nonsense_encoding(const Transfer *transfer, CURLcode result) {
    char buffer[128];
    Slice encodings = transfer_header(transfer, "Content-Encoding", true, buffer, sizeof buffer);
    while (result == CURLE_BAD_CONTENT_ENCODING && encodings.length)
        if (slice_word_index(mime_cut(&encodings, ','), "gzip x-gzip deflate br zstd") < 0)
            return true;
    return false;
}
