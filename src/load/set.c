#include "load/set.h"

#include "base/sort.h"

#include <limits.h>
#include <stdlib.h>

const char *set_open(DocumentSet *set, Slice root, bool is_confined) {
    DocumentSet opened = {.is_confined = is_confined, .web = set->web};
    char real[PATH_MAX];
    FileInfo info;
    LoadStatus status =
        string_set(opened.root, sizeof opened.root, root) ? file_info(opened.root, &info) : LOAD_TOO_LONG;
    if (status == LOAD_OK && (!realpath(opened.root, real) ||
                              !string_set(opened.real_root, sizeof opened.real_root, slice_of(real))))
        status = LOAD_UNREADABLE;
    if (status != LOAD_OK)
        return load_status_text(status);
    const char *cause = NULL;
    if (!info.is_folder && !(opened.archive = archive_open(opened.root, &cause)))
        return cause;
    set_close(set);
    *set = opened;
    return NULL;
}

void set_open_web(DocumentSet *set, const char *url) {
    char found[LIMIT_URL_BYTES];
    const char *cause;
    FileInfo info;
    Slice path = url_without_query(slice_of(url));
    set_close(set);
    *set = (DocumentSet){.is_confined = true, .web = set->web};
    path_join(set->root, sizeof set->root, url_origin(path), SLICE(""));
    if (!slice_ends_with(path, ".zip"))
        return;
    string_set(set->url, sizeof set->url, slice_of(url));
    memcpy(found, set->url, sizeof found);
    if (web_find(set->web, found, &info) == LOAD_OK &&
        (set->archive = archive_open_descriptor(web_open_descriptor(set->web, found), info.size, &cause)))
        path_join(set->root, sizeof set->root, SLICE("/placard-download"), path_name(path));
    set->download_version = info.version;
}

bool set_open_again(DocumentSet *set, const DocumentSet *other) {
    *set = (DocumentSet){.web = other->web};
    if (other->url[0])
        set_open_web(set, other->url);
    return set->archive ||
           (!other->url[0] && !set_is_server(other) && !set_open(set, slice_of(other->root), true));
}

void set_write_location(const DocumentSet *set, const Location *location, Writer *out) {
    Location shown = *location;
    if (set->url[0] && location->scheme == SCHEME_FILE) {
        Writer url = writer_over(shown.path, sizeof shown.path);
        writer_put(&url, url_without_query(slice_of(set->url)));
        url_write_encoded(slice_skip(slice_of(location->path), strlen(set->root)), &url);
        writer_string(&url);
        shown.scheme = SCHEME_WEB;
    }
    location_write(&shown, out);
}

WebLabels set_labels(const DocumentSet *set, const char *path) {
    WebLabels labels = {0};
    if (set && set->web && url_is_web(slice_of(path)))
        web_labels(set->web, path, &labels);
    return labels;
}

void set_close(DocumentSet *set) {
    archive_close(set->archive);
    set->archive = NULL;
}

void set_refuse_all(DocumentSet *set, Slice root) {
    set_close(set);
    *set = (DocumentSet){.is_confined = true, .refuses_all = true, .web = set->web};
    string_set(set->root, sizeof set->root, root);
}

static Slice within_root(const DocumentSet *set, const char *path) {
    return slice_skip(slice_of(path), strlen(set->root) + 1);
}

static LoadStatus exact_info(const DocumentSet *set, const char *path, FileInfo *info) {
    if (set->refuses_all)
        return LOAD_UNREADABLE;
    if (set->archive)
        return archive_info(set->archive, within_root(set, path), info);
    char real[PATH_MAX];
    if (set->is_confined && realpath(path, real) && !path_is_within(slice_of(real), slice_of(set->real_root)))
        return LOAD_OUTSIDE;
    return file_info(path, info);
}

static LoadStatus list_names(const DocumentSet *set, const char *path, NameVisitor visit, void *context) {
    return set->archive ? archive_list(set->archive, within_root(set, path), visit, context)
                        : folder_list(path, visit, context);
}

LoadStatus set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity, size_t *length) {
    if (url_is_web(slice_of(path)))
        return web_read(set->web, path, buffer, capacity, length);
    return set->archive ? archive_read(set->archive, within_root(set, path), buffer, capacity, length)
                        : file_read(path, buffer, capacity, length);
}

typedef struct {
    Slice wanted;
    char found[NAME_MAX + 1];
} NameSearch;

static bool compare_name(void *context, Slice name) {
    NameSearch *search = context;
    return !names_are_alike(name, search->wanted) || !string_set(search->found, sizeof search->found, name);
}

/* Goes down from the deepest folder that exists, matching each name loosely. */
static LoadStatus find_loosely(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    char found[LIMIT_URL_BYTES];
    Slice whole = slice_of(path), known = whole;
    do {
        known = path_folder(known);
        string_set(found, sizeof found, known.length ? known : SLICE("/"));
    } while (known.length > (set->is_confined ? strlen(set->root) : 0) &&
             exact_info(set, found, info) == LOAD_MISSING);
    LoadStatus status = exact_info(set, found, info);
    for (Slice rest = slice_skip(whole, known.length + 1); status == LOAD_OK && rest.length;) {
        NameSearch search = {slice_cut(&rest, '/'), ""};
        if (info->is_folder)
            list_names(set, found, compare_name, &search);
        status = search.found[0] && path_join(found, sizeof found, slice_of(found), slice_of(search.found))
                     ? exact_info(set, found, info)
                     : LOAD_MISSING;
    }
    if (status == LOAD_OK)
        string_set(path, LIMIT_URL_BYTES, slice_of(found));
    return status;
}

LoadStatus set_find(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    if (url_is_web(slice_of(path)))
        return set->web ? web_find(set->web, path, info) : LOAD_NOT_LOCAL;
    if (set->is_confined && !path_is_within(slice_of(path), slice_of(set->root)))
        return LOAD_OUTSIDE;
    LoadStatus status = exact_info(set, path, info);
    if (status == LOAD_MISSING && strcmp(path, set->root) != 0)
        status = find_loosely(set, path, info);
    if (status != LOAD_OK)
        *info = (FileInfo){0};
    return status;
}

LoadStatus set_follow(const DocumentSet *set, Slice base, Slice reference, Location *location,
                      FileInfo *info) {
    LoadStatus status = set_aim(set, base, reference, location, info);
    return status == LOAD_OK && location->scheme == SCHEME_WEB ? set_find(set, location->path, info) : status;
}

LoadStatus set_aim(const DocumentSet *set, Slice base, Slice reference, Location *location, FileInfo *info) {
    if (!location_resolve(location, base, slice_of(set->root), reference))
        return LOAD_TOO_LONG;
    if (location->scheme != SCHEME_FILE)
        return location->scheme == SCHEME_WEB && set->web             ? LOAD_OK
               : slice_starts_with(slice_of(location->path), "file:") ? LOAD_OUTSIDE
                                                                      : LOAD_NOT_LOCAL;
    LoadStatus status = set_find(set, location->path, info);
    /* A lone document's "/" is its own folder first, and then the machine's root. */
    if (status == LOAD_MISSING && !set->is_confined && slice_starts_with(reference, "/") &&
        location_resolve(location, base, SLICE("/"), reference))
        status = set_find(set, location->path, info);
    return status;
}

bool set_find_index(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    char candidate[LIMIT_URL_BYTES];
    FileInfo own;
    for (Slice names =
             SLICE("index.html index.htm index.xhtml index.sml index.md index.xml default.html default.htm");
         names.length;) {
        if (!path_join(candidate, sizeof candidate, slice_of(path), slice_cut_word(&names)) ||
            set_find(set, candidate, &own) != LOAD_OK || own.is_folder)
            continue;
        *info = own;
        return string_set(path, LIMIT_URL_BYTES, slice_of(candidate));
    }
    return false;
}

/* The names are gathered first, each with a NUL after it. */
static bool gather_name(void *context, Slice name) {
    Writer *names = context;
    if (name_is_litter(name))
        return true;
    writer_put(names, name);
    writer_put_byte(names, '\0');
    return !names->overflowed;
}

static int by_natural_order(const void *a, const void *b) {
    Slice first = ((const SetEntry *)a)->name, second = ((const SetEntry *)b)->name;
    int order = names_compare(first, second);
    return order ? order : strcmp(first.data, second.data);
}

size_t set_list(const DocumentSet *set, const char *path, Arena *arena, SetEntry **entries) {
    Writer writer = writer_in(arena);
    writer.capacity /= 4;
    list_names(set, path, gather_name, &writer);
    Slice names = writer_keep(&writer, arena);
    size_t count = 0;
    *entries = ARENA_TAKE(arena, SetEntry, 0);
    while (slice_find_byte(names, '\0') < names.length) {
        char child[LIMIT_URL_BYTES];
        SetEntry entry = {.name = slice_cut(&names, '\0')};
        if (path_join(child, sizeof child, slice_of(path), entry.name) &&
            exact_info(set, child, &entry.info) == LOAD_OK && ARENA_TAKE(arena, SetEntry, 1))
            (*entries)[count++] = entry;
    }
    sort_stable(*entries, count, sizeof **entries, by_natural_order, arena);
    return count;
}
