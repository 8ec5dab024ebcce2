#include "helpers/manage/bundle.h"

#include "base/library.h"
#include "base/secret.h"
#include "helpers/manage/editions.h"
#include "helpers/manage/home.h"
#include "helpers/manage/tree.h"
#include "platform/disk.h"
#include "platform/random.h"
#include "sources/sets/files.h"

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <unistd.h>
#include <zip.h>

#define FUNCTIONS(X) \
    X(zip_open) \
    X(zip_source_file) \
    X(zip_source_free) X(zip_file_add) X(zip_set_file_compression) X(zip_close) X(zip_discard)
#define SECRET_FILE "zip-secret"
#define ZIP_FILE WORK "/published.zip"

typedef char Secret[33];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct { FUNCTIONS(LIBRARY_POINTER) } libzip;
static uint64_t packed_version;

/* The secret is in the query, which no screen puts in its log or its status. */
void bundle_write_address(Writer *out) {
    Secret secret;
    pthread_mutex_lock(&lock);
    if (!tree_recall(SECRET_FILE, secret, sizeof secret).length &&
        (!random_letters(secret, sizeof secret) || tree_store(SECRET_FILE, slice_of(secret))))
        secret[0] = '\0';
    pthread_mutex_unlock(&lock);
    writer_format(out, secret[0] ? "\"/content.zip?key=%s\"" : "\"\"", secret);
}

void bundle_change_address(Call *call) {
    call_conclude(call, unlink(SECRET_FILE) == 0 || errno == ENOENT ? 0 : errno);
}

typedef struct {
    zip_t *zip;
    uint64_t bytes;
} Packing;

/* Pictures and films do not get smaller, and a small board would be long at it. */
static int add_file(void *context, const char *name, const struct stat *status) {
    Packing *packing = context;
    Path path;
    path_join(path, sizeof path, SLICE(PUBLISHED), slice_of(name));
    zip_source_t *source = libzip.zip_source_file(packing->zip, path, 0, -1);
    zip_int64_t index = source ? libzip.zip_file_add(packing->zip, name, source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0) {
        libzip.zip_source_free(source);
        return EIO;
    }
    libzip.zip_set_file_compression(packing->zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    return disk_lacking(".", packing->bytes += (uint64_t)status->st_size) ? ENOSPC : 0;
}

static int pack(void) {
    unlink(ZIP_FILE);
    if (!libzip.zip_open && !library_open("libzip.so.4 libzip.so.5", FUNCTIONS(LIBRARY_NAME), &libzip))
        return ENOSYS;
    Packing packing = {.zip = libzip.zip_open(ZIP_FILE, ZIP_CREATE, NULL)};
    int fault = packing.zip ? tree_walk(PUBLISHED, add_file, &packing) : EIO;
    if (!fault && libzip.zip_close(packing.zip) == 0)
        return 0;
    libzip.zip_discard(packing.zip);
    return fault ? fault : EIO;
}

void bundle_get(Call *call) {
    Secret secret;
    char tag[24];
    if (!*home_setting(MANAGE_HAS_BROKER) ||
        !secret_matches(call_argument(call, "key"), tree_recall(SECRET_FILE, secret, sizeof secret))) {
        call_conclude(call, ENOENT);
        return;
    }
    editions_lock();
    uint64_t version = tree_version(PUBLISHED, NULL);
    snprintf(tag, sizeof tag, "\"%" PRIx64 "\"", version);
    bool is_known = slice_is(call_header(call, "If-None-Match"), tag);
    int fault = is_known || version == packed_version ? 0 : pack();
    if (!is_known)
        packed_version = fault ? 0 : version;
    if (is_known)
        call_fail(call, MHD_HTTP_NOT_MODIFIED, "");
    else if (fault)
        call_conclude(call, fault);
    else
        call_answer_file(call, "application/zip", file_open(ZIP_FILE));
    editions_unlock();
    if (call->status >= MHD_HTTP_BAD_REQUEST)
        return;
    MHD_add_response_header(call->response, "ETag", tag);
    MHD_add_response_header(call->response, "Cache-Control", "no-cache");
}
