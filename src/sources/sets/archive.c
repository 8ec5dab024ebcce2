/* Opening a zip makes a sorted index of its names in UTF-8. A file is then found by bisection, and a
 * folder is a range of that index. */
#include "sources/sets/archive.h"

#include "base/library.h"
#include "base/limits.h"
#include "base/utf8.h"
#include "platform/replace.h"
#include "sources/sets/code_pages.h"
#include "sources/sets/decode.h"
#include "sources/sets/names.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <zip.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(zip_source_buffer_create) X(zip_source_filep_create) X(zip_source_free) X(zip_open_from_source) \
    X(zip_discard) X(zip_get_num_entries) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) \
    X(zip_fclose) X(zip_file_get_external_attributes) X(zip_get_name) X(zip_compression_method_supported)
/* clang-format on */

typedef struct {
    char *name; /* with slashes, whatever the archive has */
    zip_uint64_t index;
    FileInfo info;
    LoadStatus packing; /* why it cannot be unpacked, if it cannot */
    bool is_alias;      /* its name in another code page, which is found but not listed */
} Entry;

struct Archive {
    struct {
        FUNCTIONS(LIBRARY_POINTER)
    } api;
    zip_t *zip;
    FILE *stream;   /* which libzip reads and closes; NULL for a zip in memory */
    Entry *entries; /* the files, sorted by name */
    size_t count;
    size_t root_length; /* of the folder that all names start with, with its slash */
    bool has_code_page; /* some name is not UTF-8 */
};

/* A short name can be a word in several code pages. So a file is listed under one reading, and a link or a
 * playlist finds it under any of these too. */
static const char *const alias_encodings[] = {"ibm437", "ibm850", "ibm852", "ibm866", "shift_jis"};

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

/* The numbers are those of PKWARE's APPNOTE, 4.4.5. */
static LoadStatus packing_of(const Archive *archive, const zip_stat_t *status) {
    if (status->encryption_method != ZIP_EM_NONE)
        return LOAD_ZIP_PASSWORD;
    if (archive->api.zip_compression_method_supported(status->comp_method, 0))
        return LOAD_OK;
    switch (status->comp_method) {
    case 9: return LOAD_ZIP_DEFLATE64;
    case 12: return LOAD_ZIP_BZIP2;
    case 14:
    case 95: return LOAD_ZIP_LZMA;
    case 93: return LOAD_ZIP_ZSTANDARD;
    case 98: return LOAD_ZIP_PPMD;
    default: return LOAD_ZIP_OTHER_METHOD;
    }
}

static void add_entry(Archive *archive, zip_uint64_t index, Slice written, bool is_alias) {
    zip_stat_t status;
    if (archive->api.zip_stat_index(archive->zip, index, ZIP_FL_ENC_RAW, &status) != 0)
        return;
    written = slice_skip(written, slice_starts_with(written, "./") ? 2 : 0);
    char *name = strndup(written.data, written.length);
    for (char *at = name; at && (at = strchr(at, '\\'));)
        *at = '/';
    FileInfo info = {false, status.size, hash_mix(status.crc, status.size), index, false};
    if (name && is_usable(archive, index, slice_of(name)))
        archive->entries[archive->count++] =
            (Entry){name, index, info, packing_of(archive, &status), is_alias};
    else
        free(name);
}

static Slice written_name(const Archive *archive, zip_uint64_t index) {
    const char *name = archive->api.zip_get_name(archive->zip, index, ZIP_FL_ENC_RAW);
    return slice_of(name ? name : "");
}

static bool is_utf8(Slice name) {
    return utf8_valid_length(name) == name.length;
}

static void add_in_code_page(Archive *archive, zip_uint64_t index, Decoder *decoder, const char *encoding,
                             bool is_alias) {
    char buffer[LIMIT_URL_BYTES];
    Writer name = writer_over(buffer, sizeof buffer);
    Slice written = written_name(archive, index);
    /* The folder that holds everything keeps its one spelling. */
    if (is_alias && archive->root_length) {
        writer_put(&name, (Slice){archive->entries[0].name, archive->root_length});
        slice_cut(&written, slice_find_byte(written, '/') < written.length ? '/' : '\\');
    }
    decode_write(decoder, slice_of(encoding), written, &name);
    if (!name.overflowed)
        add_entry(archive, index, writer_text(&name), is_alias);
}

static int by_name(const void *a, const void *b) {
    const Entry *first = a, *second = b;
    int order = strcmp(first->name, second->name);
    return order ? order : first->is_alias - second->is_alias;
}

static void sort_entries(Archive *archive) {
    qsort(archive->entries, archive->count, sizeof(Entry), by_name);
}

static void find_root(Archive *archive) {
    sort_entries(archive);
    const char *first = archive->entries[0].name, *slash = archive->count ? strchr(first, '/') : NULL;
    if (slash && !strncmp(first, archive->entries[archive->count - 1].name, (size_t)(slash - first) + 1))
        archive->root_length = (size_t)(slash - first) + 1;
}

static zip_uint64_t count_entries(const Archive *archive) {
    return (zip_uint64_t)archive->api.zip_get_num_entries(archive->zip, 0);
}

/* English is the default language, and so says nothing of where the zip was made. */
static const char *encoding_of_names(const Archive *archive, Slice language) {
    Slice primary = language;
    if (language.length && !slice_is(slice_cut(&primary, '-'), "en"))
        return code_pages_of(language).of_names;
    /* uchardet wants more text than a few names are, so they go round until the sample is full. */
    char buffer[4096];
    Writer sample = writer_over(buffer, sizeof buffer);
    for (zip_uint64_t i = 0; !sample.overflowed; i = (i + 1) % count_entries(archive)) {
        Slice name = written_name(archive, i);
        if (is_utf8(name))
            continue;
        Slice stem = slice_head(name, slice_find_last_byte(name, '.'));
        writer_put(&sample, is_utf8(stem) ? name : stem);
    }
    Guess guess = code_pages_guess(writer_text(&sample));
    bool is_of_zips = slice_word_index(slice_of(guess.name), "ibm852 ibm866 shift_jis gb18030 uhc big5") >= 0;
    return is_of_zips ? decode_encoding_named(slice_of(guess.name)) : code_pages_of(language).of_names;
}

static void add_names_in_code_pages(Archive *archive, Slice language) {
    const char *encoding = encoding_of_names(archive, language);
    zip_uint64_t count = count_entries(archive);
    Decoder decoder = {0};
    for (zip_uint64_t i = 0; i < count; i++)
        if (!is_utf8(written_name(archive, i)))
            add_in_code_page(archive, i, &decoder, encoding, false);
    find_root(archive);
    for (size_t alias = 0; alias < COUNT_OF(alias_encodings); alias++)
        for (zip_uint64_t i = 0; i < count; i++)
            if (!is_utf8(written_name(archive, i)))
                add_in_code_page(archive, i, &decoder, alias_encodings[alias], true);
    sort_entries(archive);
    decoder_close(&decoder);
}

static void forget_names(Archive *archive) {
    while (archive->count)
        free(archive->entries[--archive->count].name);
    archive->root_length = 0;
}

static void read_names(Archive *archive, Slice language) {
    for (zip_uint64_t i = 0, count = count_entries(archive); i < count; i++) {
        Slice name = written_name(archive, i);
        if (is_utf8(name))
            add_entry(archive, i, name, false);
        else
            archive->has_code_page = true;
    }
    if (archive->has_code_page)
        add_names_in_code_pages(archive, language);
    else
        find_root(archive);
}

void archive_use_language(Archive *archive, Slice language) {
    if (!archive->has_code_page)
        return;
    forget_names(archive);
    read_names(archive, language);
}

static bool index_entries(Archive *archive, const char **cause) {
    zip_uint64_t count = count_entries(archive);
    *cause = "the zip file has too many entries";
    if (count > LIMIT_SET_FILES ||
        !(archive->entries = calloc((size_t)count * (1 + COUNT_OF(alias_encodings)) + 1, sizeof(Entry))))
        return false;
    read_names(archive, SLICE(""));
    return true;
}

static Archive *begin_opening(const char **cause) {
    Archive *archive = calloc(1, sizeof *archive);
    *cause = "libzip is not installed";
    if (archive && library_open("libzip.so.4 libzip.so.5", FUNCTIONS(LIBRARY_NAME), &archive->api))
        return archive;
    free(archive);
    return NULL;
}

/* `source` may be NULL. */
static Archive *finish_opening(Archive *archive, zip_source_t *source, const char **cause) {
    if (source && !(archive->zip = archive->api.zip_open_from_source(source, ZIP_RDONLY, NULL)))
        archive->api.zip_source_free(source);
    *cause = N_("it is not a zip file, or is damaged");
    if (archive->zip && index_entries(archive, cause))
        return archive;
    archive_close(archive);
    return NULL;
}

Archive *archive_open(const char *path, const char **cause) {
    /* To libzip, a size of 0 is the whole file. */
    return archive_open_descriptor(file_open(path), 0, cause);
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
    if (source)
        archive->stream = stream;
    else if (stream)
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
        if (!archive->entries[i].is_alias &&
            __builtin_add_overflow(stated, archive->entries[i].info.size, &stated))
            return false;
    zip_int64_t got = archive->count && stated <= LIMIT_UNPACKED_ZIP_BYTES ? 0 : -1;
    for (size_t i = 0; i < archive->count && got == 0; i++) {
        if (archive->entries[i].is_alias)
            continue;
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
    forget_names(archive);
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

bool archive_is_one_document(const Archive *archive) {
    return !archive->root_length &&
           (find_file(archive, SLICE("[Content_Types].xml")) || find_file(archive, SLICE("mimetype")));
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
    *length = 0;
    if (!entry || entry->packing)
        return entry ? entry->packing : LOAD_MISSING;
    zip_file_t *file = archive->api.zip_fopen_index(archive->zip, entry->index, 0);
    if (!file)
        return LOAD_UNREADABLE;
    zip_int64_t got = archive->api.zip_fread(file, buffer, capacity);
    archive->api.zip_fclose(file);
    *length = got > 0 ? (size_t)got : 0;
    return got < 0 ? LOAD_UNREADABLE : LOAD_OK;
}

bool archive_unpack(Archive *archive, Slice path, int out) {
    const Entry *entry = find_file(archive, path);
    zip_file_t *file =
        entry && !entry->packing ? archive->api.zip_fopen_index(archive->zip, entry->index, 0) : NULL;
    char buffer[1 << 16];
    zip_int64_t got = -1;
    uint64_t size = 0;
    errno = 0;
    while (file && (got = archive->api.zip_fread(file, buffer, sizeof buffer)) > 0 &&
           (size += (uint64_t)got) <= entry->info.size && file_write(out, (Slice){buffer, (size_t)got}))
        continue;
    if (file)
        archive->api.zip_fclose(file);
    return got == 0;
}

/* libzip does not say where a file's data starts, but reading its first byte leaves the stream just past
 * that. */
FileSpan archive_open_span(Archive *archive, Slice path) {
    const Entry *entry = find_file(archive, path);
    FileSpan span = {.descriptor = -1};
    zip_stat_t status;
    if (!entry || entry->packing || !archive->stream ||
        archive->api.zip_stat_index(archive->zip, entry->index, 0, &status) != 0 ||
        (status.comp_method != ZIP_CM_STORE && status.comp_method != ZIP_CM_DEFLATE))
        return span;
    zip_file_t *file = archive->api.zip_fopen_index(archive->zip, entry->index, ZIP_FL_COMPRESSED);
    if (!file)
        return span;
    if (archive->api.zip_fread(file, &(char){0}, 1) == 1)
        span = (FileSpan){fcntl(fileno(archive->stream), F_DUPFD_CLOEXEC, 0),
                          (uint64_t)ftello(archive->stream) - 1, status.comp_size,
                          status.comp_method == ZIP_CM_DEFLATE};
    archive->api.zip_fclose(file);
    return span;
}

LoadStatus archive_list(const Archive *archive, Slice path, NameVisitor visit, void *context) {
    Slice previous = SLICE("");
    for (size_t index = path.length ? lower_bound(archive, path, '/') : 0;
         is_below(name_at(archive, index), path); index++) {
        if (archive->entries[index].is_alias)
            continue;
        Slice rest = slice_skip(name_at(archive, index), path.length + (path.length > 0)),
              name = slice_cut(&rest, '/');
        if (!slice_equal(name, previous) && !visit(context, name))
            break;
        previous = name;
    }
    return LOAD_OK;
}
