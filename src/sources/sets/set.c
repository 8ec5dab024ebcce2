/* Most functions pass a call on to the set's table of operations. The rest is what all sets share: finding
 * a name in another letter case, index pages, and listing in natural order. */
#include "sources/sets/set.h"

#include "base/sort.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

static Path hidden_folder;

void set_hide_tables_in(const char *folder) {
    string_set(hidden_folder, sizeof hidden_folder, slice_of(folder));
}

static bool is_hidden(const char *path) {
    char real[PATH_MAX];
    struct stat own, hidden;
    if (!hidden_folder[0] || path[0] != '/' || stat(hidden_folder, &hidden) != 0 || !realpath(path, real) ||
        !slice_ends_with(slice_of(real), ".csv"))
        return false;
    real[slice_find_last_byte(slice_of(real), '/')] = '\0';
    return stat(real, &own) == 0 && own.st_dev == hidden.st_dev && own.st_ino == hidden.st_ino;
}

void set_close(DocumentSet *set) {
    if (set->handle && set->operations->close)
        set->operations->close(set);
    set->handle = NULL;
}

void set_use_language(DocumentSet *set, const char *language) {
    if (!strcmp(set->language, language))
        return;
    string_set(set->language, sizeof set->language, slice_of(language));
    if (set->handle && set->operations->rename)
        set->operations->rename(set);
}

void set_replace(DocumentSet *set, const DocumentSet *opened) {
    DocumentSet old = *set;
    set_close(set);
    *set = *opened;
    set->servers = old.servers;
    set_use_language(set, old.language);
}

bool set_duplicate(DocumentSet *set, const DocumentSet *other) {
    *set = *other;
    set->is_confined = true;
    if (!set_can_list(set) || (set->operations->duplicate && !set->operations->duplicate(set)))
        return false;
    if (set->operations->rename)
        set->operations->rename(set);
    return true;
}

Labels set_labels(const DocumentSet *set, const char *path) {
    Labels labels = {0};
    if (set->servers.context && url_is_web(slice_of(path)))
        set->servers.labels(set->servers.context, path, &labels);
    return labels;
}

LoadFault set_describe(const DocumentSet *set, const char *path, LoadStatus status) {
    return load_fault_of(status, set_labels(set, path).refused);
}

Slice set_file_name(const DocumentSet *set, const char *path, char buffer[sizeof((Labels){0}.file_name)]) {
    if (!url_is_web(slice_of(path)))
        return path_name(slice_of(path));
    Labels labels = set_labels(set, path);
    Writer name = writer_over(buffer, sizeof labels.file_name);
    writer_put_string(&name, labels.file_name);
    if (!name.length)
        url_write_decoded(path_name(url_without_query(slice_of(path))), &name);
    return writer_text(&name);
}

LoadStatus set_read(const DocumentSet *set, const char *path, char *buffer, size_t capacity, size_t *length) {
    if (is_hidden(path))
        return LOAD_OUTSIDE;
    if (url_is_web(slice_of(path)))
        return set->servers.read(set->servers.context, path, buffer, capacity, length);
    return set->operations->read(set, path, buffer, capacity, length);
}

int set_open_file(const DocumentSet *set, const char *path) {
    if (url_is_web(slice_of(path)))
        return set->servers.context ? set->servers.open_frame(set->servers.context, path) : -1;
    return set->operations->open ? set->operations->open(set, path) : -1;
}

FileSpan set_open_span(const DocumentSet *set, const char *path) {
    if (url_is_web(slice_of(path)))
        return (FileSpan){.descriptor =
                              set->servers.context ? set->servers.open_copy(set->servers.context, path) : -1};
    if (set->operations->open_span)
        return set->operations->open_span(set, path);
    return (FileSpan){.descriptor = set_open_file(set, path)};
}

void set_write_location(const DocumentSet *set, const Location *location, Writer *out) {
    Location shown = *location;
    if (location->scheme == SCHEME_WEB)
        shown.path[strcspn(shown.path, "#")] = '\0';
    if (set->url[0] && location->scheme == SCHEME_FILE) {
        Writer url = writer_over(shown.path, sizeof shown.path);
        writer_put(&url, url_without_query(slice_of(set->url)));
        url_write_encoded(slice_skip(slice_of(location->path), strlen(set->root)), &url);
        writer_string(&url);
        shown.scheme = SCHEME_WEB;
    }
    location_write(&shown, out);
}

typedef struct {
    Spellings *spellings;
    Slice folder, wanted;
    char found[NAME_MAX + 1];
} NameSearch;

static bool compare_name(void *context, Slice name) {
    NameSearch *search = context;
    return !names_are_alike(name, search->wanted) || !string_set(search->found, sizeof search->found, name);
}

static bool note_spelling(void *context, Slice name) {
    NameSearch *search = context;
    return spellings_add(search->spellings, search->folder, name);
}

static void search_folder(const DocumentSet *set, NameSearch *search) {
    Spellings *spellings = search->spellings;
    if (spellings && !spellings_have_folder(spellings, search->folder)) {
        set->operations->list(set, search->folder.data, note_spelling, search);
        spellings_end_folder(spellings, search->folder);
    }
    if (!spellings || !spellings_have_folder(spellings, search->folder)) {
        set->operations->list(set, search->folder.data, compare_name, search);
        return;
    }
    const char *name = spellings_find(spellings, search->folder, search->wanted);
    string_set(search->found, sizeof search->found, slice_of(name ? name : ""));
}

/* Goes down from the deepest folder that exists, matching each name loosely. */
static LoadStatus find_loosely(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    char found[LIMIT_URL_BYTES];
    Slice whole = slice_of(path), known = whole;
    do {
        known = path_folder(known);
        string_set(found, sizeof found, known.length ? known : SLICE("/"));
    } while (known.length > (set->is_confined ? strlen(set->root) : 0) &&
             set->operations->info(set, found, info) == LOAD_MISSING);
    LoadStatus status = set->operations->info(set, found, info);
    for (Slice rest = slice_skip(whole, known.length + 1); status == LOAD_OK && rest.length;) {
        NameSearch search = {set->spellings, slice_of(found), slice_cut(&rest, '/'), ""};
        if (info->is_folder)
            search_folder(set, &search);
        if (!search.found[0] || !path_join(found, sizeof found, slice_of(found), slice_of(search.found)))
            return LOAD_MISSING;
        status = set->operations->info(set, found, info);
    }
    if (status == LOAD_OK)
        string_set(path, LIMIT_URL_BYTES, slice_of(found));
    return status;
}

LoadStatus set_find(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    if (url_is_web(slice_of(path)) && !set->servers.context)
        return LOAD_NOT_LOCAL;
    if (url_is_web(slice_of(path)))
        return set->servers.find(set->servers.context, path, info);
    if (set->is_confined && !path_is_within(slice_of(path), slice_of(set->root)))
        return LOAD_OUTSIDE;
    LoadStatus status = set->operations->info(set, path, info);
    if (status == LOAD_MISSING && strcmp(path, set->root) != 0)
        status = find_loosely(set, path, info);
    if (status != LOAD_OK)
        *info = (FileInfo){0};
    return status;
}

LoadStatus set_follow(const DocumentSet *set, Slice base, Slice reference, Location *location,
                      FileInfo *info) {
    LoadStatus status = set_aim(set, base, reference, location, info);
    if (status == LOAD_OK && location->scheme == SCHEME_WEB)
        return set_find(set, location->path, info);
    return status;
}

LoadStatus set_aim(const DocumentSet *set, Slice base, Slice reference, Location *location, FileInfo *info) {
    if (!location_resolve(location, base, slice_of(set->root), reference))
        return LOAD_TOO_LONG;
    if (location->scheme == SCHEME_WEB && set->servers.context)
        return LOAD_OK;
    if (location->scheme != SCHEME_FILE)
        return slice_starts_with(slice_of(location->path), "file:") ? LOAD_OUTSIDE : LOAD_NOT_LOCAL;
    LoadStatus status = set_find(set, location->path, info);
    /* A lone document's "/" is its own folder first, and then the machine's root. */
    if (status == LOAD_MISSING && !set->is_confined && slice_starts_with(reference, "/") &&
        location_resolve(location, base, SLICE("/"), reference))
        status = set_find(set, location->path, info);
    return status;
}

bool set_find_first(const DocumentSet *set, Slice folder, const char *names, char path[LIMIT_URL_BYTES],
                    FileInfo *info) {
    char candidate[LIMIT_URL_BYTES];
    FileInfo own;
    for (Slice rest = slice_of(names); rest.length;) {
        if (!path_join(candidate, sizeof candidate, folder, slice_cut_word(&rest)) ||
            set_find(set, candidate, &own) != LOAD_OK || own.is_folder)
            continue;
        *info = own;
        return string_set(path, LIMIT_URL_BYTES, slice_of(candidate));
    }
    return false;
}

typedef struct {
    char names[2][NAME_MAX + 1];
    size_t count;
} FirstNames;

static bool note_name(void *context, Slice name) {
    FirstNames *first = context;
    if (name_is_litter(name) || name_is_aside(name) || slice_word_index(name, SETTINGS_FILES) >= 0)
        return true;
    if (first->count < COUNT_OF(first->names))
        string_set(first->names[first->count], sizeof first->names[0], name);
    return ++first->count <= COUNT_OF(first->names);
}

/* A page that Word or a browser saved, alone beside the folder of its pictures. */
static bool find_saved_page(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    FirstNames first = {0};
    if (set_can_list(set))
        set->operations->list(set, path, note_name, &first);
    for (size_t i = 0; i < 2 && first.count == 2; i++) {
        char page[LIMIT_URL_BYTES];
        Slice name = slice_of(first.names[i]);
        if (name_is_companion(slice_of(first.names[1 - i]), name) &&
            path_join(page, sizeof page, slice_of(path), name) && set_find(set, page, info) == LOAD_OK)
            return string_set(path, LIMIT_URL_BYTES, slice_of(page));
    }
    return false;
}

bool set_find_index(const DocumentSet *set, char path[LIMIT_URL_BYTES], FileInfo *info) {
    static const char names[] =
        "index.html index.htm index.xhtml index.sml index.md index.xml default.html default.htm";
    return set_find_first(set, slice_of(path), names, path, info) || find_saved_page(set, path, info);
}

LoadStatus set_folder_status(const DocumentSet *set, const char *path) {
    return set_can_list(set) ? set->operations->list(set, path, note_name, &(FirstNames){0})
                             : LOAD_UNREADABLE;
}

bool set_is_companion(const DocumentSet *set, const char *folder) {
    Slice name = path_name(slice_of(folder));
    size_t stem = name.length;
    while (stem && !strchr("_-.", name.data[--stem]))
        continue;
    for (Slice extensions = SLICE(".htm .html"); stem && extensions.length;) {
        char page[LIMIT_URL_BYTES];
        Writer text = writer_over(page, sizeof page);
        writer_put(&text, slice_between(folder, name.data + stem));
        writer_put(&text, slice_cut_word(&extensions));
        if (name_is_companion(name, path_name(slice_of(writer_string(&text)))) &&
            set_find(set, page, &(FileInfo){0}) == LOAD_OK)
            return true;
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
    if (set_can_list(set))
        set->operations->list(set, path, gather_name, &writer);
    Slice names = writer_keep(&writer, arena);
    size_t most = 0;
    for (size_t i = 0; i < names.length; i++)
        most += !names.data[i];
    Pool found = pool_carve(arena, most * sizeof(SetEntry), sizeof(SetEntry), arena->purpose);
    for (size_t i = 0; i < most; i++) {
        char child[LIMIT_URL_BYTES];
        SetEntry entry = {.name = slice_cut(&names, '\0')};
        if (!path_join(child, sizeof child, slice_of(path), entry.name) ||
            set->operations->info(set, child, &entry.info) != LOAD_OK)
            continue;
        SetEntry *added = POOL_ADD(&found, SetEntry);
        if (added)
            *added = entry;
    }
    *entries = POOL_AT(&found, SetEntry, 0);
    sort_stable(*entries, found.count, sizeof **entries, by_natural_order, arena);
    return found.count;
}
