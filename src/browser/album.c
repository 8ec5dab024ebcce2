#include "browser/album.h"

#include "formats/formats.h"

#include <stdio.h>

/* Changes `path` to its neighbour. */
static bool find_neighbour(const Engine *engine, char path[LIMIT_URL_BYTES], int direction, Arena memory) {
    const DocumentSet set = engine_listed_set(engine);
    char folder[LIMIT_URL_BYTES], other[LIMIT_URL_BYTES];
    SetEntry *entries;
    string_set(folder, sizeof folder, path_folder(slice_of(path)));
    int count = (int)set_list(&set, folder, &memory, &entries), index = 0;
    while (index < count && !slice_equal(entries[index].name, path_name(slice_of(path))))
        index++;
    for (int step = 1; index < count && step < count; step++) {
        const SetEntry *entry = &entries[(index + step * direction + count) % count];
        if (!entry->info.is_folder && format_is(format_by_name(entry->name), KIND_PICTURE) &&
            path_join(other, sizeof other, slice_of(folder), entry->name) && engine_lists(engine, other))
            return string_set(path, LIMIT_URL_BYTES, slice_of(other));
    }
    return false;
}

static bool turn_slide(Session *session, int direction) {
    const Page *page = session_page(session);
    Location location = page->location;
    int number = page->markup.pdf.page + direction;
    if (number < 1 || number > page->markup.pdf.page_count)
        return false;
    snprintf(location.fragment, sizeof location.fragment, "page=%d", number);
    session_open(session, &location, HISTORY_REPLACES);
    pdf_arrivals_look_ahead(&session_stage(session)->pdf_arrivals, location.path, number + direction);
    return true;
}

bool album_turn(Session *session, int direction) {
    enum { LIST_BYTES = 32 << 20 };
    if (session_page(session)->markup.pdf.view == PDF_SLIDE)
        return turn_slide(session, direction);
    Stage *stage = session_stage(session);
    const Page *page = session_page(session);
    Location location = location_of_file(slice_of(page->location.path));
    /* To take the folder's button away is to keep visitors from the files that nothing links to. */
    bool may_browse = page->location.scheme == SCHEME_FILE && set_can_list(&page->engine->set) &&
                      stage->view.buttons >> BUTTON_FOLDER & 1;
    if (!may_browse || !format_is(format_by_name(slice_of(location.path)), KIND_PICTURE))
        return false;
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(LIST_BYTES), LIST_BYTES, "", &ledger);
    bool has_neighbour = memory.base && find_neighbour(page->engine, location.path, direction, memory);
    if (has_neighbour) {
        session_open(session, &location, HISTORY_REPLACES);
        if (find_neighbour(page->engine, location.path, direction, memory))
            arrivals_look_ahead(&stage->arrivals, location.path, stage->view.page->viewport, false);
    }
    memory_release(memory.base, LIST_BYTES);
    return has_neighbour;
}
