#include "document/page/lone.h"

#include "document/formats/data_views.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "platform/memory.h"
#include "sources/sets/set_walk.h"

bool lone_document_find(const Reader *reader, char path[LIMIT_URL_BYTES], FileInfo *info) {
    enum { LIST_BYTES = 32 << 20 };
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(LIST_BYTES), LIST_BYTES, "", &ledger);
    if (!memory.base)
        return false;
    SetWalk walk;
    Location found = {0};
    FileInfo found_info = {0};
    bool has_other = false;
    for (set_walk_begin(&walk, reader->set, reader->set->root, memory); !has_other && set_walk_next(&walk);) {
        const Format *format = format_of_file(reader, walk.path);
        if (!format_can_show(format) || name_is_aside(path_name(slice_of(walk.path))))
            continue;
        has_other = found.path[0] || (format->role != ROLE_DECK && format->role != ROLE_REFERENCE);
        found = location_of_file(slice_of(walk.path));
        found_info = walk.info;
    }
    memory_release(memory.base, LIST_BYTES);
    if (has_other || !found.path[0])
        return false;
    memcpy(path, found.path, sizeof found.path);
    *info = found_info;
    return true;
}
