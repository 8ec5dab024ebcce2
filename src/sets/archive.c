#include "sets/archive.h"

#include "base/library.h"
#include "base/limits.h"
#include "sets/names.h"

#include <stdlib.h>
#include <unistd.h>
#include <zip.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(zip_source_buffer_create) X(zip_source_filep_create) X(zip_source_free) X(zip_open_from_source) \
    X(zip_open) X(zip_discard) X(zip_get_num_entries) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) \
    X(zip_fclose) X(zip_file_get_external_attributes)
/* clang-format on */

typedef struct {
    char *name; /* with slashes, whatever the archive has */
    zip_uint64_t index;
    FileInfo info;
} Entry;

struct Archive {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    zip_t *zip;
    Entry *entries; /* the files, sorted by name */
    size_t count;
    size_t root_length; /* of the folder that all names start with, with its slash */
};

/* Absolute names, ".." and symbolic links could only mean something outside the set. */
static bool is_usable(Archive *archive, zip_uint64_t index, Slice name) {
    enum { TYPE_MASK = 0170000, TYPE_SYMLINK = 0120000 };
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    archive->api.zip_file_get_external_attributes(archive->zip, index, 0, &system, &attributes);
    if (!name.length || slice_ends_with(name, "/") ||
        (system == ZIP_OPSYS_UNIX && (attributes >> 16 & TYPE_MASK) == TYPE_SYMLINK))
        return false;
    for (Slice segment; name.length;)
        if (!(segment = slice_cut(&name, '/')).length || name_is_litter(segment))
            return false;
    return true;
}

static void add_entry(Archive *archive, zip_uint64_t index) {
    zip_stat_t status;
    if (archive->api.zip_stat_index(archive->zip, index, 0, &status) != 0)
        return;
    char *name = strdup(status.name + (strncmp(status.name, "./", 2) ? 0 : 2));
    for (char *at = name; at && (at = strchr(at, '\\'));)
        *at = '/';
    if (name && is_usable(archive, index, slice_of(name)))
        archive->entries[archive->count++] =
            (Entry){name, index, {false, status.size, hash_mix(status.crc, status.size), index}};
    else
        free(name);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static bool index_entries(Archive *archive, const char **cause) {
    zip_int64_t count = archive->api.zip_get_num_entries(archive->zip, 0);
    *cause = "the zip file has too many entries";
    if (count > LIMIT_SET_FILES || !(archive->entries = calloc((size_t)count + 1, sizeof(Entry))))
        return false;
    for (zip_int64_t i = 0; i < count; i++)
        add_entry(archive, (zip_uint64_t)i);
    qsort(archive->entries, archive->count, sizeof(Entry), by_name);
    const char *first = archive->entries[0].name, *slash = archive->count ? strchr(first, '/') : NULL;
    if (slash && !strncmp(first, archive->entries[archive->count - 1].name, (size_t)(slash - first) + 1))
        archive->root_length = (size_t)(slash - first) + 1;
    return true;
}

static Archive *begin_opening(const char **cause) {
    Archive *archive = calloc(1, sizeof *archive);
    *cause = "libzip is not installed";
    if (archive && (library_open("libzip.so.4", FUNCTIONS(LIBRARY_NAME), &archive->api) ||
                    library_open("libzip.so.5", FUNCTIONS(LIBRARY_NAME), &archive->api)))
        return archive;
    free(archive);
    return NULL;
}

/* `source` may be NULL if the zip is open already. */
static Archive *finish_opening(Archive *archive, zip_source_t *source, const char **cause) {
    if (source && !(archive->zip = archive->api.zip_open_from_source(source, ZIP_RDONLY, NULL)))
        archive->api.zip_source_free(source);
    *cause = "it is not a zip file, or is damaged";
    if (archive->zip && index_entries(archive, cause))
        return archive;
    archive_close(archive);
    return NULL;
}

Archive *archive_open(const char *path, const char **cause) {
    Archive *archive = begin_opening(cause);
    if (archive)
        archive->zip = archive->api.zip_open(path, ZIP_RDONLY, NULL);
    return archive ? finish_opening(archive, NULL, cause) : NULL;
}

Archive *archive_open_bytes(Slice bytes, const char **cause) {
    Archive *archive = begin_opening(cause);
    return archive ? finish_opening(archive,
                                    archive->api.zip_source_buffer_create(bytes.data, bytes.length, 0, NULL),
                                    cause)
                   : NULL;
}

Archive *archive_open_descriptor(int file, uint64_t size, const char **cause) {
    Archive *archive = begin_opening(cause);
    FILE *stream = archive ? fdopen(file, "rb") : NULL;
    zip_source_t *source =
        stream ? archive->api.zip_source_filep_create(stream, 0, (zip_int64_t)size, NULL) : NULL;
    if (stream && !source)
        fclose(stream);
    if (!stream && file >= 0)
        close(file);
    return archive ? finish_opening(archive, source, cause) : NULL;
}

/* libzip compares the checksum when a read reaches the end. */
bool archive_verify(Archive *archive) {
    char buffer[1 << 16];
    uint64_t stated = 0, unpacked = 0;
    for (size_t i = 0; i < archive->count && stated <= LIMIT_UNPACKED_ZIP_BYTES; i++)
        stated += archive->entries[i].info.size < LIMIT_UNPACKED_ZIP_BYTES
                      ? archive->entries[i].info.size
                      : LIMIT_UNPACKED_ZIP_BYTES + UINT64_C(1);
    zip_int64_t got = archive->count && stated <= LIMIT_UNPACKED_ZIP_BYTES ? 0 : -1;
    for (size_t i = 0; i < archive->count && got == 0; i++) {
        zip_file_t *file = archive->api.zip_fopen_index(archive->zip, archive->entries[i].index, 0);
        if (!file)
            return false;
        while ((got = archive->api.zip_fread(file, buffer, sizeof buffer)) > 0 &&
               (unpacked += (uint64_t)got) <= stated)
            continue;
        archive->api.zip_fclose(file);
    }
    return got == 0;
}

void archive_close(Archive *archive) {
    if (!archive)
        return;
    if (archive->zip)
        archive->api.zip_discard(archive->zip);
    for (size_t i = 0; i < archive->count; i++)
        free(archive->entries[i].name);
    free(archive->entries);
    free(archive);
}

static Slice name_at(const Archive *archive, size_t index) {
    return index < archive->count ? slice_of(archive->entries[index].name + archive->root_length) : SLICE("");
}

/* The first entry whose name is not before `path` followed by `suffix`. */
static size_t lower_bound(const Archive *archive, Slice path, char suffix) {
    size_t low = 0, high = archive->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const char *name = archive->entries[middle].name + archive->root_length;
        int order = strncmp(name, path.data, path.length);
        if (order < 0 || (order == 0 && (uint8_t)name[path.length] < (uint8_t)suffix))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const Entry *find_file(const Archive *archive, Slice path) {
    size_t index = lower_bound(archive, path, 0);
    return path.length && slice_equal(name_at(archive, index), path) ? &archive->entries[index] : NULL;
}

static bool is_below(Slice name, Slice folder) {
    return name.length > folder.length &&
           (!folder.length ||
            (!memcmp(name.data, folder.data, folder.length) && name.data[folder.length] == '/'));
}

LoadStatus archive_info(const Archive *archive, Slice path, FileInfo *info) {
    const Entry *file = find_file(archive, path);
    *info = file ? file->info : (FileInfo){.is_folder = true, .identity = slice_hash(path)};
    return file || !path.length || is_below(name_at(archive, lower_bound(archive, path, '/')), path)
               ? LOAD_OK
               : LOAD_MISSING;
}

LoadStatus archive_read(Archive *archive, Slice path, char *buffer, size_t capacity, size_t *length) {
    const Entry *entry = find_file(archive, path);
    zip_file_t *file = entry ? archive->api.zip_fopen_index(archive->zip, entry->index, 0) : NULL;
    *length = 0;
    if (!file)
        return entry ? LOAD_UNREADABLE : LOAD_MISSING;
    zip_int64_t got = archive->api.zip_fread(file, buffer, capacity);
    archive->api.zip_fclose(file);
    *length = got > 0 ? (size_t)got : 0;
    return got < 0 ? LOAD_UNREADABLE : LOAD_OK;
}

LoadStatus archive_list(const Archive *archive, Slice path, NameVisitor visit, void *context) {
    Slice previous = SLICE("");
    for (size_t index = path.length ? lower_bound(archive, path, '/') : 0;
         is_below(name_at(archive, index), path); index++) {
        Slice rest = slice_skip(name_at(archive, index), path.length + (path.length > 0)),
              name = slice_cut(&rest, '/');
        if (!slice_equal(name, previous) && !visit(context, name))
            break;
        previous = name;
    }
    return LOAD_OK;
}
