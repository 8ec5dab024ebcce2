#include "sources/net/web_set.h"

#include "sources/sets/archive.h"
#include "sources/sets/zip_set.h"

static LoadStatus find_url(void *web, char url[LIMIT_URL_BYTES], FileInfo *info) {
    return web_find(web, url, info);
}

static LoadStatus read_url(void *web, const char *url, char *buffer, size_t capacity, size_t *length) {
    return web_read(web, url, buffer, capacity, length);
}

static void labels_of_url(void *web, const char *url, Labels *labels) {
    web_labels(web, url, labels);
}

static int open_frame(void *web, const char *url) {
    return web_open_frame(web, url);
}

static int open_copy(void *web, const char *url) {
    return web_open_descriptor(web, url);
}

void web_set_connect(DocumentSet *set, Web *web) {
    set->servers = (Servers){find_url, read_url, labels_of_url, open_frame, open_copy, web};
}

static LoadStatus refuse_local_file(const DocumentSet *set, const char *path, FileInfo *info) {
    (void)set;
    (void)path;
    (void)info;
    return LOAD_OUTSIDE;
}

static bool find_zip(const DocumentSet *set, char found[LIMIT_URL_BYTES], FileInfo *info) {
    memcpy(found, set->url, LIMIT_URL_BYTES);
    return found[0] && web_find(set->servers.context, found, info) == LOAD_OK;
}

static bool has_other_zip(const DocumentSet *set) {
    char found[LIMIT_URL_BYTES];
    FileInfo info;
    if (!set->url[0])
        return web_starts_with_zip(set->servers.context);
    return find_zip(set, found, &info) && info.version != set->version;
}

static bool open_zip(DocumentSet *set) {
    char found[LIMIT_URL_BYTES];
    FileInfo info;
    const char *cause;
    set->handle = NULL;
    if (!find_zip(set, found, &info))
        return false;
    set->version = info.version;
    set->handle =
        archive_open_descriptor(web_open_descriptor(set->servers.context, found), info.size, &cause);
    return set->handle;
}

/* Its files are all URLs, which go to the set's `servers`. */
static const SetOperations server = {.info = refuse_local_file, .is_outdated = has_other_zip};

static const SetOperations download = {.info = zip_set_info,
                                       .read = zip_set_read,
                                       .list = zip_set_list,
                                       .open_span = zip_set_open_span,
                                       .duplicate = open_zip,
                                       .is_outdated = has_other_zip,
                                       .rename = zip_set_rename,
                                       .close = zip_set_close};

void web_set_open(DocumentSet *set, Location *location) {
    Slice path = url_without_query(slice_of(location->path));
    set_replace(set, &(DocumentSet){.operations = &server, .is_confined = true});
    path_join(set->root, sizeof set->root, url_origin(path), SLICE(""));
    if (!slice_ends_with(path, ".zip") && !web_starts_with_zip(set->servers.context))
        return;
    string_set(set->url, sizeof set->url, slice_of(location->path));
    if (!open_zip(set))
        return;
    set->operations = &download;
    zip_set_rename(set);
    path_join(set->root, sizeof set->root, SLICE("/placard-download"),
              path_name(path).length ? path_name(path) : SLICE("set"));
    *location = location_of_file(slice_of(set->root));
}

bool web_set_is_download(const DocumentSet *set) {
    return set->operations == &download;
}
