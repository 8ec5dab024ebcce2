#include "media/pictures/office.h"

#include "sources/sets/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Its command is a link to program/soffice there. */
static bool find_installation(char installation[LIMIT_URL_BYTES]) {
    const char *folders = getenv("PATH");
    for (Slice rest = slice_of(folders ? folders : "/usr/bin"); rest.length;) {
        Path command;
        char *real = path_join(command, sizeof command, slice_cut(&rest, ':'), SLICE("soffice"))
                         ? realpath(command, NULL)
                         : NULL;
        bool is_found = real && slice_ends_with(slice_of(real), "/program/soffice") &&
                        string_set(installation, LIMIT_URL_BYTES, path_folder(path_folder(slice_of(real))));
        free(real);
        if (is_found)
            return true;
    }
    return false;
}

bool office_is_installed(const char *library) {
    char installation[LIMIT_URL_BYTES], path[2 * LIMIT_URL_BYTES];
    if (!find_installation(installation))
        return false;
    snprintf(path, sizeof path, "%s/program/%s", installation, library);
    return access(path, R_OK) == 0;
}

/* A service has a place of its own, which lasts until the machine starts again. Empty if another user has
 * the name. */
static void make_folder_in_memory(const char *kind, const char *otherwise, char folder[LIMIT_URL_BYTES]) {
    const char *base = getenv("RUNTIME_DIRECTORY");
    struct stat status;
    snprintf(folder, LIMIT_URL_BYTES, "%s/placard-%s-%u", base ? base : otherwise, kind, (unsigned)getuid());
    mkdir(folder, 0700);
    if (lstat(folder, &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != getuid())
        folder[0] = '\0';
}

static void make_private_folder(char folder[LIMIT_URL_BYTES]) {
    make_folder_in_memory("private", "/dev/shm", folder);
}

static void choose_folder(const OfficeOptions *options, bool is_private, char folder[LIMIT_URL_BYTES]) {
    if (is_private) {
        make_private_folder(folder);
        return;
    }
    bool has_cache = options->cache_folder[0] &&
                     path_join(folder, LIMIT_URL_BYTES, slice_of(options->cache_folder), SLICE("converted"));
    if (has_cache)
        folder_make(folder);
    char *real = has_cache && access(folder, W_OK) == 0 ? realpath(folder, NULL) : NULL;
    if (!real || !string_set(folder, LIMIT_URL_BYTES, slice_of(real)))
        make_folder_in_memory("converted", "/tmp", folder);
    free(real);
}

void office_start(Helper *helper, const OfficeOptions *options, int input, OfficeFile file) {
    Slice extension = file.extension;
    /* The helper keeps the time for LibreOffice. This leaves it time to wait for one other, and for a second
     * try. */
    const int64_t patience = (int64_t)5 * LIMIT_OFFICE_SECONDS * 1000;
    OfficeRequest request = {.cache_bytes = file.is_private ? 0 : options->cache_bytes,
                             .is_text = file.is_text};
    OfficeDesk desk = {0};
    HelperRequest message = {0};
    for (size_t i = 0; i < extension.length && i + 1 < sizeof request.extension; i++)
        request.extension[i] = ascii_is_letter(extension.data[i]) ? ascii_lower(extension.data[i]) : 'x';
    choose_folder(options, file.is_private, desk.cache);
    find_installation(desk.installation);
    memcpy(message.body, &request, sizeof request);
    helper_ask_with(helper, &message, input, (Slice){(const char *)&desk, sizeof desk}, patience);
}

int office_percent(const Helper *helper) {
    const OfficeDesk *desk = helper->output.bytes;
    return desk ? int_clamp(desk->percent, 0, 100) : 0;
}

int office_open_result(const OfficeOptions *options, bool is_private, Slice name) {
    char folder[LIMIT_URL_BYTES], path[LIMIT_URL_BYTES];
    choose_folder(options, is_private, folder);
    return path_join(path, sizeof path, slice_of(folder), path_name(name)) ? file_open(path) : -1;
}

static bool remove_result(void *folder, Slice name) {
    char path[LIMIT_URL_BYTES];
    if (path_join(path, sizeof path, slice_of(folder), name))
        unlink(path);
    return true;
}

void office_forget_private(void) {
    char folder[LIMIT_URL_BYTES];
    make_private_folder(folder);
    if (folder[0])
        folder_list(folder, remove_result, folder);
}
