#include "helpers/manage/server.h"

#include "helpers/manage/devices.h"
#include "helpers/manage/home.h"
#include "helpers/manage/request.h"
#include "helpers/manage/routes.h"
#include "helpers/manage/tree.h"
#include "platform/disk.h"
#include "platform/replace.h"
#include "sources/net/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <gnutls/x509.h>
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#define LARGEST_UPLOAD ((uint64_t)LIMIT_UPLOAD_MEGABYTES * 1000000)
#define TOO_LARGE N_("it is too large")

enum { PEM_BYTES = 64 << 10, LONGEST_BODY = LIMIT_COMMAND_BYTES - 64 };

static char own_names[4 * 256];
static gnutls_x509_crt_t certificate; /* NULL without TLS */

typedef struct {
    Call call;
    const Route *route;
    uint64_t received, flushed;
    char body[LONGEST_BODY];
} Visit;

static bool is_own_host(Slice host) {
    char name[256];
    return request_host_is_own(host, own_names) ||
           (certificate && string_set(name, sizeof name, request_host_name(host)) &&
            gnutls_x509_crt_check_hostname(certificate, name));
}

static void begin_upload(Visit *visit) {
    Call *call = &visit->call;
    uint64_t stated = strtoull(call_header(call, "Content-Length").data, NULL, 10);
    if (stated > (visit->route->flags & ROUTE_TAKES_FILE ? LARGEST_UPLOAD : LONGEST_BODY))
        call_fail(call, MHD_HTTP_CONTENT_TOO_LARGE, TOO_LARGE);
    else if (visit->route->flags & ROUTE_TAKES_FILE && disk_lacking(".", stated))
        call_conclude(call, ENOSPC);
    else if (visit->route->flags & ROUTE_TAKES_FILE && (call->upload_file = tree_open_work(call->upload)) < 0)
        call_conclude(call, errno);
}

/* Sets the answer if the request is refused. */
static void admit(Visit *visit, const char *method, const char *path) {
    Call *call = &visit->call;
    const Route *route = visit->route = routes_find(method, path);
    RequestSource source = {slice_of(method),
                            call_header(call, "Host"),
                            call_header(call, "Origin"),
                            call_header(call, "Referer"),
                            call_header(call, "Sec-Fetch-Site"),
                            certificate,
                            route && route->flags & ROUTE_IS_ENTRANCE};
    const char *cause = route && route->flags & ROUTE_TAKES_NAME
                            ? request_read_name(slice_of(path + strlen(route->path)), call->name)
                            : NULL;
    if (!is_own_host(source.host))
        call_fail(call, MHD_HTTP_FORBIDDEN, "this screen does not answer to that name");
    else if (request_is_from_other_site(&source))
        call_fail(call, MHD_HTTP_FORBIDDEN, "another site may not ask this");
    else if (!(route && route->flags & ROUTE_IS_OPEN) && !devices_recognise(call))
        devices_ask_for_code(call, MHD_HTTP_UNAUTHORIZED);
    else if (!route)
        call_conclude(call, ENOENT);
    else if (cause)
        call_fail(call, MHD_HTTP_BAD_REQUEST, cause);
    else
        begin_upload(visit);
}

/* A card is slow, and a film that waited in memory for it would push out what the screen needs. */
static void flush_upload(Visit *visit) {
    enum { STRETCH = 8 << 20 };
    int file = visit->call.upload_file;
    if (visit->received - visit->flushed < STRETCH)
        return;
    sync_file_range(file, (off_t)visit->flushed, 0, SYNC_FILE_RANGE_WRITE);
    if (visit->flushed)
        sync_file_range(file, 0, (off_t)visit->flushed, SYNC_FILE_RANGE_WAIT_BEFORE);
    posix_fadvise(file, 0, (off_t)visit->flushed + 1, POSIX_FADV_DONTNEED);
    visit->flushed = visit->received;
    if (disk_lacking(".", 0))
        call_conclude(&visit->call, ENOSPC);
}

static void take_body(Visit *visit, Slice bytes) {
    Call *call = &visit->call;
    visit->received += bytes.length;
    if (visit->received > (call->upload_file >= 0 ? LARGEST_UPLOAD : LONGEST_BODY)) {
        call_fail(call, MHD_HTTP_CONTENT_TOO_LARGE, TOO_LARGE);
    } else if (call->upload_file < 0) {
        memcpy(visit->body + call->body.length, bytes.data, bytes.length);
        call->body.length += bytes.length;
    } else if (file_write(call->upload_file, bytes)) {
        flush_upload(visit);
    } else {
        call_conclude(call, errno);
    }
}

static void drop_upload(Call *call) {
    if (call->upload_file < 0)
        return;
    close(call->upload_file);
    unlink(call->upload);
    call->upload_file = -1;
}

/* Only the page's own scripts run, and only the page's own files are pages. */
static enum MHD_Result send_answer(Call *call) {
    static const char *const headers[][2] = {
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"},
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy",
         "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; "
         "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"}};
    drop_upload(call);
    if (!call->response)
        return MHD_NO;
    if (MHD_get_response_header(call->response, "Content-Disposition"))
        MHD_add_response_header(call->response, "Content-Security-Policy", "sandbox; default-src 'none'");
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (!MHD_get_response_header(call->response, headers[i][0]))
            MHD_add_response_header(call->response, headers[i][0], headers[i][1]);
    return MHD_queue_response(call->connection, call->status, call->response);
}

/* It is called once with the headers, once for each part of the body, and once at the end. A refusal is sent
 * at once if the body is large or endless. After a small one, the sender would miss it. */
static enum MHD_Result take_request(void *unused, struct MHD_Connection *connection, const char *path,
                                    const char *method, const char *version, const char *bytes,
                                    size_t *length, void **context) {
    enum { WORTH_READING = 16 << 20 };
    (void)unused;
    (void)version;
    Visit *visit = *context;
    if (!visit) {
        if (!(visit = *context = calloc(1, sizeof *visit)))
            return MHD_NO;
        visit->call = (Call){connection, .body = {visit->body, 0}, .upload_file = -1};
        admit(visit, method, path);
        bool is_large =
            strtoull(call_header(&visit->call, "Content-Length").data, NULL, 10) > WORTH_READING ||
            call_header(&visit->call, "Expect").length;
        return visit->call.response && is_large ? send_answer(&visit->call) : MHD_YES;
    }
    Call *call = &visit->call;
    if (*length) {
        if (call->response)
            visit->received += *length;
        else
            take_body(visit, (Slice){bytes, *length});
        if (call->response)
            drop_upload(call);
        *length = 0;
        return call->response && visit->received - visit->flushed > (uint64_t)4 * WORTH_READING ? MHD_NO
                                                                                                : MHD_YES;
    }
    /* A device may have been thrown out while it was sending. */
    if (!call->response && !(visit->route->flags & ROUTE_IS_OPEN) && !devices_recognise(call))
        devices_ask_for_code(call, MHD_HTTP_UNAUTHORIZED);
    if (!call->response)
        visit->route->answer(call);
    return send_answer(call);
}

static void end_request(void *unused, struct MHD_Connection *connection, void **context,
                        enum MHD_RequestTerminationCode code) {
    Visit *visit = *context;
    (void)unused;
    (void)connection;
    (void)code;
    if (!visit)
        return;
    drop_upload(&visit->call);
    if (visit->call.response)
        MHD_destroy_response(visit->call.response);
    free(visit);
    malloc_trim(0);
}

/* request.c decodes names, so that a slash or a NUL in one is seen for what it is. */
static size_t leave_encoded(void *unused, struct MHD_Connection *connection, char *text) {
    (void)unused;
    (void)connection;
    return strlen(text);
}

/* It is never freed. NULL if it cannot be read. */
static char *read_pem(const char *name) {
    char path[2 * LIMIT_URL_BYTES], *text = malloc(PEM_BYTES);
    snprintf(path, sizeof path, "%s/%s", name[0] == '/' ? "" : home_setting(HOME_STARTED_IN), name);
    if (text && tree_recall(path, text, PEM_BYTES).length)
        return text;
    free(text);
    return NULL;
}

static void find_own_names(void) {
    Writer names = writer_over(own_names, sizeof own_names);
    writer_format(&names, "localhost %s ", home_setting(MANAGE_NAME));
    writer_put_string(&names, home_setting(MANAGE_HOST));
    writer_put_byte(&names, ' ');
    machine_write_name(&names);
    /* A host's name has hyphens where a screen's may have underscores. */
    writer_put_byte(&names, ' ');
    for (const char *name = home_setting(MANAGE_NAME); *name; name++)
        writer_put_byte(&names, (char)(*name == '_' ? '-' : *name));
    writer_string(&names);
}

const char *server_start(void) {
    enum { IDLE_SECONDS = 60, STACK_BYTES = 1 << 20, BUFFER_BYTES = 128 << 10 };
    const char *chain_file = home_setting(MANAGE_CERTIFICATE), *key_file = home_setting(MANAGE_KEY);
    static char *chain, *key;
    if (*chain_file) {
        chain = read_pem(chain_file);
        key = read_pem(*key_file ? key_file : chain_file);
        if (!chain || !key || gnutls_x509_crt_init(&certificate) < 0 ||
            gnutls_x509_crt_import(certificate, &(gnutls_datum_t){(uint8_t *)chain, (unsigned)strlen(chain)},
                                   GNUTLS_X509_FMT_PEM) < 0)
            return "its certificate or its key cannot be read";
    }
    find_own_names();
    struct MHD_OptionItem secure[] = {{chain ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, chain},
                                      {MHD_OPTION_HTTPS_MEM_KEY, 0, key},
                                      {MHD_OPTION_END, 0, NULL}};
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (chain ? MHD_USE_TLS : 0);
    /* clang-format off */
    struct MHD_Daemon *daemon = MHD_start_daemon(flags, 0, NULL, NULL, take_request, NULL,
        MHD_OPTION_LISTEN_SOCKET, MANAGE_LISTENER,
        MHD_OPTION_CONNECTION_LIMIT, LIMIT_OWNER_CONNECTIONS,
        MHD_OPTION_PER_IP_CONNECTION_LIMIT, LIMIT_OWNER_CONNECTIONS / 2,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)BUFFER_BYTES,
        MHD_OPTION_THREAD_STACK_SIZE, (size_t)STACK_BYTES,
        MHD_OPTION_NOTIFY_COMPLETED, end_request, NULL,
        MHD_OPTION_UNESCAPE_CALLBACK, leave_encoded, NULL,
        MHD_OPTION_ARRAY, secure,
        MHD_OPTION_END);
    /* clang-format on */
    return daemon  ? NULL
           : chain ? "its certificate and its key do not belong together"
                   : "its server cannot be started";
}
