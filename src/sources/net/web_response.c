#include "sources/net/web_response.h"

#include "base/utf8.h"
#include "sources/sets/archive.h"
#include "sources/sets/location.h"
#include "sources/sets/mime.h"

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

/* An office file is a zip too, but one document. */
static void examine_zip(const Transfer *transfer, Answer *answer) {
    const char *cause;
    Archive *archive =
        transfer->download.is_open
            ? archive_open_descriptor(download_reopen(&transfer->download), transfer->download.size, &cause)
            : archive_open_bytes((Slice){transfer->content, transfer->size}, &cause);
    if (!archive || !archive_verify(archive))
        answer->status = LOAD_BAD_ZIP;
    else if (archive_is_one_document(archive))
        answer->is_set = answer->description.is_zip = false;
    archive_close(archive);
}

/* RFC 9110, 10.2.3: seconds, or a date. */
static int64_t pause_of(const Transfer *transfer) {
    char text[64], date[64];
    long code = transfer_code(transfer);
    Slice stated = transfer_header(transfer, "Retry-After", false, text, sizeof text);
    double seconds = 0;
    if ((code != 429 && code != 503) || !stated.length)
        return 0;
    if (!slice_cut_number(&stated, &seconds)) {
        time_t (*parse)(const char *, const time_t *) = transfer->fetcher->curl.curl_getdate;
        transfer_header(transfer, "Date", false, date, sizeof date);
        seconds = difftime(parse(text, NULL), parse(date, NULL) < 0 ? time(NULL) : parse(date, NULL));
    }
    return (int64_t)fmax(0, fmin(LIMIT_SERVER_PAUSE_SECONDS, seconds));
}

/* RFC 6266. The name is only shown, so its folders mean nothing. */
static void read_file_name(const Transfer *transfer, Labels *labels) {
    char buffer[1024];
    Slice header = transfer_header(transfer, "Content-Disposition", false, buffer, sizeof buffer);
    Slice encoded = mime_parameter(header, ';', "filename*");
    Writer name = writer_over(labels->file_name, sizeof labels->file_name);
    if (slice_starts_with(encoded, "utf-8'"))
        url_write_decoded(slice_skip(encoded, slice_find_last_byte(encoded, '\'') + 1), &name);
    else
        writer_put(&name, mime_parameter(header, ';', "filename"));
    name.length =
        utf8_valid_length(slice_head(writer_text(&name), slice_find_byte(writer_text(&name), '\n')));
    writer_string(&name);
}

/* RFC 9111, 4.1 and 5.2.2.7. Of the headers that an answer may vary by, only the cookies differ here: a
 * visitor who chooses a language has a private visit. Many servers set one with every file, so on a screen
 * that nobody has touched it is taken to shape only pages, and what says so. */
static void judge_privacy(const Transfer *transfer, Slice control, Answer *answer) {
    char buffer[512];
    Slice vary = transfer_header(transfer, "Vary", true, buffer, sizeof buffer);
    Labels *labels = &answer->description.labels;
    bool varies = mime_parameter(vary, ',', "cookie").data || mime_parameter(vary, ',', "*").data;
    bool is_page = slice_find_folded(slice_of(labels->type), SLICE("html")) < strlen(labels->type);
    labels->is_private = mime_parameter(control, ',', "private").data;
    answer->is_personal = transfer->sends_cookie && (varies || is_page || transfer->is_personal);
    answer->follows_cookies = is_page && (varies || labels->is_private || !answer->may_be_stored);
    /* The screen's own zip is nobody's in particular, whatever a file host says of it. */
    answer->may_be_stored &= !labels->is_private || transfer->is_set;
    if (varies)
        answer->description.lifetime = 0;
}

/* It is anybody's who has the link, whatever its server says. A page in place of the file asks to sign in. */
static void judge_share(const Transfer *transfer, Answer *answer) {
    const Labels *labels = &answer->description.labels;
    bool is_page = transfer_code(transfer) == 200 && slice_starts_with(slice_of(labels->type), "text/html") &&
                   !labels->file_name[0];
    answer->may_be_stored = true;
    if (answer->status == LOAD_FORBIDDEN ||
        (is_page && (answer->status == LOAD_OK || answer->status == LOAD_BAD_ZIP)))
        answer->status = LOAD_NOT_PUBLIC;
}

LoadStatus web_response_status(const Transfer *transfer, CURLcode result) {
    switch (result) {
    case CURLE_OK:
        return transfer->unpacker && !unpacker_has_ended(transfer->unpacker) ? LOAD_CUT_SHORT : LOAD_OK;
    case CURLE_OPERATION_TIMEDOUT: return LOAD_TIMED_OUT;
    case CURLE_PEER_FAILED_VERIFICATION: return LOAD_BAD_CERTIFICATE;
    case CURLE_SSL_CONNECT_ERROR: return LOAD_BAD_HANDSHAKE;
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
    if (code == 204 || code == 205)
        return LOAD_NO_CONTENT;
    if (code < 300 || (transfer_has_page(transfer) && transfer->size))
        return web_response_status(transfer, result);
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
    /* It is kept as one line of the cache's file. */
    string_set(answer->labels.fragment, sizeof answer->labels.fragment,
               slice_head(slice_of(target.fragment), strcspn(target.fragment, "\r\n")));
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
                     .fragment = transfer->fragment,
                     .pause = pause_of(transfer),
                     .redirect_lifetime = transfer->redirect_lifetime,
                     .content = transfer->download.is_open ? NULL : transfer->content,
                     .download = transfer->download};
    Description *description = &answer.description;
    *description = (Description){.size = transfer->download.size + content.length,
                                 .lifetime = lifetime_of(transfer, control),
                                 .source = transfer_source(transfer),
                                 .is_zip = transfer->is_set};
    answer.status = judge(transfer, result, description);
    if (answer.status == LOAD_OK && transfer->is_set && !answer.is_unchanged && !description->redirect[0])
        examine_zip(transfer, &answer);
    /* A set is good for no longer than the redirect that led to it. */
    if (transfer->is_set && description->lifetime > transfer->redirect_lifetime)
        description->lifetime = transfer->redirect_lifetime;
    description->checksum = web_cache_checksum(answer.status == LOAD_OK ? content : SLICE(""));
    if (transfer->download.is_open)
        description->checksum = transfer->checksum;
    transfer_header(transfer, "Content-Type", false, description->labels.type,
                    sizeof description->labels.type);
    transfer_header(transfer, "Link", true, description->labels.links, sizeof description->labels.links);
    transfer_header(transfer, "Refresh", false, description->labels.refresh,
                    sizeof description->labels.refresh);
    transfer_header(transfer, "ETag", false, description->tag, sizeof description->tag);
    transfer_header(transfer, "Last-Modified", false, description->modified, sizeof description->modified);
    read_file_name(transfer, &description->labels);
    if (transfer->share)
        judge_share(transfer, &answer);
    else
        judge_privacy(transfer, control, &answer);
    return answer;
}
