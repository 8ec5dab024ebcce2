#include "sources/sets/files.h"
#include "base/limits.h"
#include "platform/replace.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define PACKED_WITH(method) \
    ("it is packed with " method ", which cannot be unpacked; make the zip again with Deflate")

/* One entry of a catalogue serves for each N_("it needs the package %s"). */
const char *load_status_text(LoadStatus status) {
    static const char *const texts[] = {
        [LOAD_OK] = "no fault",
        [LOAD_MISSING] = N_("no such file"),
        [LOAD_OUTSIDE] = N_("it is outside the document set"),
        [LOAD_FORBIDDEN] = N_(N_("permission denied")),
        [LOAD_NOT_A_FILE] = "it is not a regular file",
        [LOAD_UNREADABLE] = N_("it cannot be read"),
        [LOAD_TOO_LONG] = "its address is too long",
        [LOAD_NOT_LOCAL] = N_("only local documents can be shown"),
        [LOAD_UNSHOWABLE] = N_("Placard cannot show this type of file"),
        [LOAD_LACKS_PDF] = N_("it needs the package placard-pdf"),
        [LOAD_LACKS_VIDEO] = N_("it needs the package placard-video"),
        [LOAD_LACKS_IMPRESS] = N_("it needs the package libreoffice-impress; or save it as a PDF"),
        [LOAD_LACKS_WRITER] = N_("it needs the package libreoffice-writer; or save it as a PDF"),
        [LOAD_NOT_ALLOWED] = N_("its address is not allowed; see --allow"),
        [LOAD_TOO_MANY] = "a page may ask for only 2,048 files",
        [LOAD_REDIRECT_LOOP] = "it is redirected too many times",
        [LOAD_ZIP_PASSWORD] = N_("the zip file has a password; make it again without one"),
        [LOAD_ZIP_DEFLATE64] = PACKED_WITH("Deflate64"),
        [LOAD_ZIP_BZIP2] = PACKED_WITH("bzip2"),
        [LOAD_ZIP_LZMA] = PACKED_WITH("LZMA"),
        [LOAD_ZIP_ZSTANDARD] = PACKED_WITH("Zstandard"),
        [LOAD_ZIP_PPMD] = PACKED_WITH("PPMd"),
        [LOAD_ZIP_OTHER_METHOD] = PACKED_WITH("an old or rare method"),
        [LOAD_EMPTY] = "the server's answer was empty",
        [LOAD_NO_CONTENT] = N_("the server has nothing to show"),
        [LOAD_BAD_HANDSHAKE] = "the secure connection to the server broke off",
        [LOAD_PENDING] = N_("it has not arrived yet"),
        [LOAD_UNREACHABLE] = N_("the server cannot be reached"),
        [LOAD_TIMED_OUT] = N_("the server took too long"),
        [LOAD_SERVER_FAULT] = N_("the server answered with an error"),
        [LOAD_CUT_SHORT] = N_("the server's answer was cut short"),
        [LOAD_TOO_LARGE] = N_(
            "it is too large: the limit is 64 MB for a file, and the room in the cache for a video or a zip"),
        [LOAD_BAD_CERTIFICATE] =
            N_("the server's certificate cannot be verified; check the clock and --ca-file"),
        [LOAD_BAD_CA_FILE] = "the certificates of --ca-file cannot be read",
        [LOAD_BAD_REDIRECT] = N_("it is redirected to an address that is not allowed; see --allow"),
        [LOAD_NOT_PUBLIC] = N_("the link is not public; share it with anyone who has the link"),
        [LOAD_BAD_ZIP] = "the zip file is damaged, is not packed with Deflate, or unpacks to more than 2 GB",
        [LOAD_NO_CURL] = "libcurl 7.83 or later is not installed",
    };
    return texts[status];
}

LoadFault load_fault_of(LoadStatus status, const char *refused) {
    LoadFault fault;
    if (status == LOAD_BAD_REDIRECT && refused[0])
        snprintf(fault.text, sizeof fault.text,
                 "it is redirected to %s, which is not allowed; add that to --allow", refused);
    else
        snprintf(fault.text, sizeof fault.text, "%s", load_status_text(status));
    return fault;
}

static LoadStatus status_of_errno(void) {
    switch (errno) {
    case ENOENT:
    case ENOTDIR: return LOAD_MISSING;
    case EACCES: return LOAD_FORBIDDEN;
    case ENAMETOOLONG: return LOAD_TOO_LONG;
    default: return LOAD_UNREADABLE;
    }
}

LoadStatus file_info(const char *path, FileInfo *info) {
    struct stat status;
    if (stat(path, &status) != 0)
        return status_of_errno();
    uint64_t changed = hash_mix((uint64_t)status.st_ctim.tv_sec, (uint64_t)status.st_ctim.tv_nsec);
    *info = (FileInfo){S_ISDIR(status.st_mode), (uint64_t)status.st_size,
                       hash_mix(hash_mix(changed, status.st_ino), (uint64_t)status.st_size),
                       hash_pair(status.st_dev, status.st_ino), false};
    return S_ISDIR(status.st_mode) || S_ISREG(status.st_mode) ? LOAD_OK : LOAD_NOT_A_FILE;
}

int file_open(const char *path) {
    return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
}

LoadStatus file_read(const char *path, char *buffer, size_t capacity, size_t *length) {
    *length = 0;
    int file = file_open(path);
    if (file < 0)
        return status_of_errno();
    ssize_t got = 1;
    while (*length < capacity &&
           ((got = read(file, buffer + *length, capacity - *length)) > 0 || (got < 0 && errno == EINTR)))
        *length += got > 0 ? (size_t)got : 0;
    close(file);
    return got < 0 ? LOAD_UNREADABLE : LOAD_OK;
}

LoadStatus folder_list(const char *path, NameVisitor visit, void *context) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return status_of_errno();
    _Alignas(struct dirent64) char buffer[4096];
    bool goes_on = true;
    for (ssize_t size; goes_on && (size = getdents64(folder, buffer, sizeof buffer)) > 0;) {
        for (ssize_t at = 0; goes_on && at < size;) {
            unsigned short record_length;
            memcpy(&record_length, buffer + at + offsetof(struct dirent64, d_reclen), sizeof record_length);
            Slice name = slice_of(buffer + at + offsetof(struct dirent64, d_name));
            if (!slice_is(name, ".") && !slice_is(name, ".."))
                goes_on = visit(context, name);
            at += record_length;
        }
    }
    close(folder);
    return LOAD_OK;
}

int file_in_memory(Slice bytes) {
    int file = memfd_create("placard", MFD_CLOEXEC);
    if (file < 0 || (file_write(file, bytes) && lseek(file, 0, SEEK_SET) == 0))
        return file;
    close(file);
    return -1;
}

void folder_make(const char *folder) {
    char path[LIMIT_URL_BYTES];
    for (size_t length = 1; folder[length - 1]; length++)
        if ((folder[length] == '/' || !folder[length]) &&
            string_set(path, sizeof path, (Slice){folder, length}))
            mkdir(path, 0700);
}
