#include "helpers/manage/draft.h"

#include "helpers/manage/editions.h"
#include "helpers/manage/home.h"
#include "helpers/manage/request.h"
#include "helpers/manage/tree.h"
#include "platform/disk.h"
#include "platform/replace.h"
#include "sources/sets/archive.h"
#include "sources/sets/names.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

typedef struct {
    Writer *out;
    const char *separator;
} List;

static int write_entry(void *context, const char *name, const struct stat *status) {
    List *list = context;
    writer_format(list->out, "%s{\"name\":", list->separator);
    writer_put_json_string(list->out, slice_of(name));
    writer_format(list->out, ",\"size\":%lld,\"version\":\"%" PRIx64 "\"}", (long long)status->st_size,
                  hash_pair(status->st_ino, (uint64_t)status->st_mtim.tv_nsec));
    list->separator = ",";
    return 0;
}

void draft_list(Call *call) {
    Text text;
    List list = {text_open(&text), ""};
    writer_put_byte(list.out, '[');
    tree_walk(DRAFT, write_entry, &list);
    writer_put_byte(list.out, ']');
    call_answer_json(call, &text);
}

/* Whatever it is, a browser only saves it. */
void draft_get(Call *call) {
    Path path;
    path_join(path, sizeof path, SLICE(DRAFT), slice_of(call->name));
    call_answer_file(call, "application/octet-stream", open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC));
    if (call->status == MHD_HTTP_OK)
        MHD_add_response_header(call->response, "Content-Disposition", "attachment");
}

static bool has_room_for(size_t more) {
    size_t count;
    tree_version(DRAFT, &count);
    return count + more <= LIMIT_SET_FILES;
}

#define TOO_MANY "the screen cannot hold so many files"

void draft_put(Call *call) {
    Path path;
    int fault = fsync(call->upload_file) == 0 ? 0 : errno;
    if (!has_room_for(1)) {
        call_fail(call, MHD_HTTP_INSUFFICIENT_STORAGE, TOO_MANY);
        return;
    }
    editions_lock();
    if (!fault && !(fault = tree_make_way(DRAFT, call->name, path)))
        fault = file_replace_by(path, call->upload, dup(call->upload_file));
    editions_unlock();
    call_conclude(call, fault);
}

void draft_delete(Call *call) {
    Path path;
    path_join(path, sizeof path, SLICE(DRAFT), slice_of(call->name));
    editions_lock();
    int fault = tree_remove(path);
    /* A folder goes with its last file. */
    do
        path[path_folder(slice_of(path)).length] = '\0';
    while (strcmp(path, DRAFT) != 0 && rmdir(path) == 0);
    editions_unlock();
    call_conclude(call, fault == ENOTDIR ? ENOENT : fault);
}

typedef struct {
    Archive *archive;
    Path folder;
    Slice inside; /* the zip's folder that is being listed */
    uint64_t bytes;
    size_t count;
    const char *cause;
    int fault;
} Unpacking;

static void unpack_file(Unpacking *unpacking, const char *name, uint64_t size) {
    Path path;
    LoadStatus packing = archive_read(unpacking->archive, slice_of(name), &(char){0}, 1, &(size_t){0});
    unpacking->bytes += size;
    if (packing != LOAD_OK)
        unpacking->cause = load_status_text(packing);
    else if (size > (uint64_t)LIMIT_UPLOAD_MEGABYTES * 1000000 ||
             unpacking->bytes > (uint64_t)LIMIT_UPLOAD_MEGABYTES * 1000000 ||
             ++unpacking->count > LIMIT_SET_FILES)
        unpacking->cause = "it unpacks to more than the screen can hold";
    else
        unpacking->fault = disk_lacking(".", size) ? ENOSPC : tree_make_way(unpacking->folder, name, path);
    if (unpacking->cause || unpacking->fault)
        return;
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0 || !archive_unpack(unpacking->archive, slice_of(name), file) || fsync(file) != 0) {
        unpacking->fault = errno;
        unpacking->cause = errno ? NULL : "the zip file is damaged";
    }
    if (file >= 0)
        close(file);
}

/* The limit on a name's folders bounds the recursion. */
static bool unpack_entry(void *context, Slice own) {
    Unpacking *unpacking = context;
    Slice outer = unpacking->inside;
    char name[LIMIT_URL_BYTES];
    FileInfo info;
    snprintf(name, sizeof name, "%.*s%s%.*s", SLICE_ARGUMENTS(outer), outer.length ? "/" : "",
             SLICE_ARGUMENTS(own));
    if (name_is_litter(own) || archive_info(unpacking->archive, slice_of(name), &info) != LOAD_OK)
        return true;
    if (request_judge_name(slice_of(name))) {
        unpacking->cause = "a file in it has a name that the screen cannot take";
    } else if (info.is_folder) {
        unpacking->inside = slice_of(name);
        archive_list(unpacking->archive, unpacking->inside, unpack_entry, unpacking);
        unpacking->inside = outer;
    } else {
        unpack_file(unpacking, name, info.size);
    }
    return !unpacking->cause && !unpacking->fault;
}

static int find_clash(void *context, const char *name, const struct stat *status) {
    Path path;
    struct stat there;
    (void)context;
    (void)status;
    path_join(path, sizeof path, SLICE(DRAFT), slice_of(name));
    if (lstat(path, &there) == 0)
        return S_ISDIR(there.st_mode) ? EISDIR : 0;
    return errno == ENOENT ? 0 : errno;
}

static int move_into_draft(void *folder, const char *name, const struct stat *status) {
    Path from, to;
    (void)status;
    path_join(from, sizeof from, slice_of(folder), slice_of(name));
    int fault = tree_make_way(DRAFT, name, to);
    return fault || rename(from, to) == 0 ? fault : errno;
}

void draft_unpack(Call *call) {
    Unpacking unpacking = {.inside = SLICE("")};
    if ((unpacking.fault = tree_make_work(unpacking.folder))) {
        call_conclude(call, unpacking.fault);
        return;
    }
    const char *cause;
    unpacking.archive = archive_open(call->upload, &cause);
    if (unpacking.archive)
        archive_list(unpacking.archive, unpacking.inside, unpack_entry, &unpacking);
    cause = unpacking.archive ? unpacking.cause : cause;
    archive_close(unpacking.archive);
    cause = cause || has_room_for(unpacking.count) ? cause : TOO_MANY;
    editions_lock();
    if (!cause && !unpacking.fault && !(unpacking.fault = tree_walk(unpacking.folder, find_clash, NULL)))
        unpacking.fault = tree_walk(unpacking.folder, move_into_draft, unpacking.folder);
    editions_unlock();
    tree_remove(unpacking.folder);
    if (cause)
        call_fail(call, MHD_HTTP_BAD_REQUEST, cause);
    else
        call_conclude(call, unpacking.fault);
}
