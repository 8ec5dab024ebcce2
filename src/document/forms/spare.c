#include "document/forms/spare.h"

#include "document/forms/record_files.h"
#include "platform/memory.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct {
    Path path;
    struct stat status; /* zeroed if it is missing */
    Slice bytes;
} File;

typedef struct {
    const char *folder, *spare;
    char *memory; /* for two files */
    int fault;
    bool has_restored;
} Keeper;

enum { WORK_BYTES = 2 * LIMIT_RECORD_BYTES };

static bool find_pair(const Keeper *keeper, Slice name, File *own, File *copy) {
    if (!slice_ends_with(name, ".csv") || slice_ends_with(name, RECORD_DRAFT_ENDING))
        return false;
    path_join(own->path, sizeof own->path, slice_of(keeper->folder), name);
    path_join(copy->path, sizeof copy->path, slice_of(keeper->spare), name);
    stat(own->path, &own->status);
    stat(copy->path, &copy->status);
    return true;
}

/* Returns whether it could be read. */
static bool load(File *file, char *memory) {
    file->bytes.data = memory;
    return file_read(file->path, memory, LIMIT_RECORD_BYTES, &file->bytes.length) == LOAD_OK;
}

static bool holds_all_of(const File *own, const File *copy) {
    return slice_equal(slice_head(own->bytes, copy->bytes.length), copy->bytes);
}

static bool follow_file(void *context, Slice name) {
    Keeper *keeper = context;
    File own = {0}, copy = {0};
    if (!find_pair(keeper, name, &own, &copy) || own.status.st_size == copy.status.st_size ||
        !load(&own, keeper->memory))
        return true;
    bool can_grow = load(&copy, keeper->memory + LIMIT_RECORD_BYTES) && holds_all_of(&own, &copy);
    int fault = can_grow ? record_file_write_from(copy.path, copy.bytes.length,
                                                  slice_skip(own.bytes, copy.bytes.length))
                         : record_file_replace(copy.path, own.bytes);
    keeper->fault = fault ? fault : keeper->fault;
    return true;
}

/* A copy is written after its original, so an original that is newer has been edited. */
static bool restore_file(void *context, Slice name) {
    Keeper *keeper = context;
    File own = {0}, copy = {0};
    if (!find_pair(keeper, name, &own, &copy) || !load(&copy, keeper->memory + LIMIT_RECORD_BYTES))
        return true;
    bool is_whole = load(&own, keeper->memory) && holds_all_of(&own, &copy);
    bool has_holes = slice_find_byte(own.bytes, '\0') < own.bytes.length && own.bytes.data[0] != '\xFF';
    if (is_whole || (own.bytes.length && !has_holes && own.status.st_mtime > copy.status.st_mtime))
        return true;
    int fault = own.status.st_size ? record_file_set_aside(own.path) : 0;
    fault = fault ? fault : record_file_replace(own.path, copy.bytes);
    keeper->fault = fault ? fault : keeper->fault;
    keeper->has_restored |= !fault;
    return true;
}

static void visit(Keeper *keeper, const char *listed, bool (*take)(void *context, Slice name)) {
    keeper->memory = memory_reserve(WORK_BYTES);
    if (keeper->memory)
        folder_list(listed, take, keeper);
    else
        keeper->fault = ENOMEM;
    memory_release(keeper->memory, WORK_BYTES);
}

int spare_follow(const char *folder, const char *spare) {
    Keeper keeper = {folder, spare, NULL, 0, false};
    if (spare[0] && folder[0]) {
        folder_make(spare);
        visit(&keeper, folder, follow_file);
    }
    return keeper.fault;
}

void spare_restore(const char *folder, const char *spare, const Diagnostics *diagnostics) {
    Keeper keeper = {folder, spare, NULL, 0, false};
    Source subject = {.name = SLICE("state-dir")};
    if (!spare[0] || !folder[0])
        return;
    folder_make(folder);
    visit(&keeper, spare, restore_file);
    if (keeper.has_restored)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &subject, NULL,
                           N_("the records were restored from their copy"));
    /* What could not be restored must not be copied over. */
    int fault = keeper.fault ? keeper.fault : spare_follow(folder, spare);
    if (fault)
        diagnostics_report(diagnostics, SEVERITY_WARNING, &subject, NULL,
                           "the records and their copy differ: %s", strerror(fault));
}
