#include "sources/net/web_cache.h"

#include "platform/replace.h"
#include "sources/sets/archive.h"
#include "sources/sets/location.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The description is a line for each field, in a fixed order, and ends with this and its own length in
 * hexadecimal. */
#define FORMAT "placard-cache 1 "
#define ENDING ".copy"
#define UNFINISHED ".part"

enum {
    FOOTER_BYTES = sizeof FORMAT - 1 + 4 + 1,
    DESCRIPTION_BYTES = 8192,
    NAME_DIGITS = 16,
    MOST_CHECKED_BYTES = 8 << 20
};

uint64_t web_cache_add_to_checksum(uint64_t sum, Slice bytes) {
    for (size_t i = 0; i < bytes.length; i++)
        sum = (sum ^ (uint8_t)bytes.data[i]) * 0x100000001B3u;
    return sum;
}

uint64_t web_cache_checksum(Slice bytes) {
    return web_cache_add_to_checksum(0xCBF29CE484222325u, bytes);
}

void web_cache_choose_folder(char folder[LIMIT_URL_BYTES], const char *stated) {
    static const char *const places[][2] = {
        {"CACHE_DIRECTORY", ""}, {"XDG_CACHE_HOME", "placard"}, {"HOME", ".cache/placard"}};
    string_set(folder, LIMIT_URL_BYTES, slice_of(stated));
    for (size_t i = 0; !folder[0] && i < COUNT_OF(places); i++) {
        const char *base = getenv(places[i][0]);
        if (base && base[0] == '/')
            path_join(folder, LIMIT_URL_BYTES, slice_of(base), slice_of(places[i][1]));
    }
}

void web_cache_path(const char *folder, const char *url, char path[LIMIT_URL_BYTES]) {
    snprintf(path, LIMIT_URL_BYTES, "%.1900s/%016" PRIx64 ENDING, folder, web_cache_checksum(slice_of(url)));
}

static uint64_t cut_number(Slice *rest) {
    char digits[24];
    string_set(digits, sizeof digits, slice_cut(rest, '\n'));
    return strtoull(digits, NULL, 16);
}

/* Large files are pictures, recordings and zips, which have checks of their own, and reading them twice would
 * delay the start. */
static bool has_checksum(int file, const Description *description) {
    char buffer[1 << 15];
    uint64_t sum = web_cache_checksum(SLICE(""));
    for (uint64_t done = 0; done < description->size && description->size <= MOST_CHECKED_BYTES;) {
        ssize_t got = pread(file, buffer,
                            description->size - done < sizeof buffer ? (size_t)(description->size - done)
                                                                     : sizeof buffer,
                            (off_t)done);
        if (got <= 0)
            return false;
        sum = web_cache_add_to_checksum(sum, (Slice){buffer, (size_t)got});
        done += (uint64_t)got;
    }
    return sum == description->checksum || description->size > MOST_CHECKED_BYTES;
}

static bool is_zip_of_documents(int file, uint64_t size) {
    char start[4];
    const char *cause;
    if (!size || pread(file, start, sizeof start, 0) != sizeof start ||
        !archive_starts((Slice){start, sizeof start}))
        return false;
    Archive *archive = archive_open_descriptor(fcntl(file, F_DUPFD_CLOEXEC, 0), size, &cause);
    bool is_one_document = archive && archive_is_one_document(archive);
    archive_close(archive);
    return !is_one_document;
}

static bool read_description(int file, const char *url, Description *description) {
    char buffer[DESCRIPTION_BYTES];
    off_t size = lseek(file, 0, SEEK_END);
    ssize_t got = pread(file, buffer, sizeof buffer, size > DESCRIPTION_BYTES ? size - DESCRIPTION_BYTES : 0);
    if (got < FOOTER_BYTES || memcmp(buffer + got - FOOTER_BYTES, FORMAT, strlen(FORMAT)) != 0)
        return false;
    uint64_t length = cut_number(&(Slice){buffer + got - 5, 5});
    if (length > (uint64_t)got - FOOTER_BYTES)
        return false;
    Slice rest = {buffer + got - FOOTER_BYTES - length, (size_t)length};
    bool is_for_url = slice_equal(slice_cut(&rest, '\n'), slice_of(url));
    description->size = (uint64_t)size - FOOTER_BYTES - length;
    description->checksum = cut_number(&rest);
    description->fetched = (int64_t)(cut_number(&rest) & (INT64_MAX / 4));
    description->lifetime = (int64_t)(cut_number(&rest) & (INT64_MAX / 4));
    string_set(description->labels.type, sizeof description->labels.type, slice_cut(&rest, '\n'));
    string_set(description->labels.links, sizeof description->labels.links, slice_cut(&rest, '\n'));
    string_set(description->tag, sizeof description->tag, slice_cut(&rest, '\n'));
    string_set(description->modified, sizeof description->modified, slice_cut(&rest, '\n'));
    string_set(description->redirect, sizeof description->redirect, slice_cut(&rest, '\n'));
    /* Copies from before there were these lines end here. */
    string_set(description->labels.refresh, sizeof description->labels.refresh, slice_cut(&rest, '\n'));
    description->source = cut_number(&rest);
    string_set(description->labels.file_name, sizeof description->labels.file_name, slice_cut(&rest, '\n'));
    string_set(description->labels.fragment, sizeof description->labels.fragment, slice_cut(&rest, '\n'));
    description->labels.is_private = false;
    description->is_zip = is_zip_of_documents(file, description->size);
    return is_for_url && has_checksum(file, description);
}

bool web_cache_describe(const char *path, const char *url, Description *description) {
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    bool is_whole = read_description(file, url, description);
    close(file);
    return is_whole;
}

int web_cache_store(const char *folder, const char *url, const Description *own, const char *content,
                    const Download *download) {
    char path[LIMIT_URL_BYTES], unfinished[LIMIT_URL_BYTES + 32], text[DESCRIPTION_BYTES];
    int length =
        snprintf(text, sizeof text,
                 "%s\n%" PRIx64 "\n%" PRIx64 "\n%" PRIx64 "\n%s\n%s\n%s\n%s\n%s\n%s\n%" PRIx64 "\n%s\n%s\n",
                 url, own->checksum, (uint64_t)own->fetched, (uint64_t)own->lifetime, own->labels.type,
                 own->labels.links, own->tag, own->modified, own->redirect, own->labels.refresh, own->source,
                 own->labels.file_name, own->labels.fragment);
    length += snprintf(text + length, sizeof text - (size_t)length, FORMAT "%04x\n", (unsigned)length);
    web_cache_path(folder, url, path);
    snprintf(unfinished, sizeof unfinished, "%s.%d" UNFINISHED, path, getpid());
    unlink(unfinished);
    if (download->is_open && !download_link(download, unfinished))
        return errno;
    int file = open(unfinished, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return errno;
    if ((download->is_open || file_write(file, (Slice){content, (size_t)own->size})) &&
        file_write(file, (Slice){text, (size_t)length}))
        return file_replace_by(path, unfinished, file);
    int fault = errno;
    close(file);
    unlink(unfinished);
    return fault;
}

typedef struct {
    uint64_t name, size;
    int64_t rank;
} Stored;

typedef struct {
    int folder;
    Stored *files;
    size_t count, capacity;
    uint64_t bytes;
} Survey;

static bool survey_file(void *context, Slice name) {
    Survey *survey = context;
    struct stat status;
    char *ending;
    uint64_t key = strtoull(name.data, &ending, 16);
    if (ending != name.data + NAME_DIGITS || strncmp(ending, ENDING, strlen(ENDING)) != 0 ||
        fstatat(survey->folder, name.data, &status, 0) != 0)
        return true;
    if (slice_ends_with(name, UNFINISHED) &&
        kill((pid_t)strtol(ending + strlen(ENDING "."), NULL, 10), 0) != 0)
        unlinkat(survey->folder, name.data, 0);
    if (strcmp(ending, ENDING) != 0)
        return true;
    if (survey->count == survey->capacity) {
        Stored *more =
            reallocarray(survey->files, survey->capacity = 2 * survey->capacity + 256, sizeof *more);
        if (!more)
            return false;
        survey->files = more;
    }
    enum { BLOCK = 4096 };
    survey->files[survey->count] =
        (Stored){key, ((uint64_t)status.st_size + BLOCK - 1) / BLOCK * BLOCK,
                 status.st_mtim.tv_sec * INT64_C(1000) + status.st_mtim.tv_nsec / 1000000};
    survey->bytes += survey->files[survey->count++].size;
    return true;
}

static int by_rank(const void *a, const void *b) {
    int64_t first = ((const Stored *)a)->rank, second = ((const Stored *)b)->rank;
    return (first > second) - (first < second);
}

void web_cache_trim(const char *folder, Trim trim) {
    const int64_t in_use = INT64_MAX / 2;
    Survey survey = {.folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    if (survey.folder < 0)
        return;
    folder_list(folder, survey_file, &survey);
    size_t count = survey.bytes > trim.most_bytes || trim.freed_bytes ? survey.count : 0;
    for (size_t i = 0; i < count; i++)
        survey.files[i].rank += trim.is_in_use(trim.context, survey.files[i].name) ? in_use : 0;
    if (count)
        qsort(survey.files, count, sizeof *survey.files, by_rank);
    uint64_t freed = 0;
    for (size_t i = 0; i < count; freed += survey.files[i++].size) {
        bool is_spare = freed < trim.freed_bytes && survey.files[i].rank < in_use;
        if (!is_spare && survey.bytes - freed <= trim.most_bytes)
            break;
        char name[32];
        snprintf(name, sizeof name, "%016" PRIx64 ENDING, survey.files[i].name);
        unlinkat(survey.folder, name, 0);
    }
    free(survey.files);
    close(survey.folder);
}
