#include "shell/browser/album.h"

#include "shell/ui/toolbar.h"

typedef struct {
    const Engine *engine;
    char folder[LIMIT_URL_BYTES];
    SetEntry *entries;
    int count;
} Album;

static int count_files(const void *album) {
    return ((const Album *)album)->count;
}

static bool path_of(const Album *album, int entry, char path[LIMIT_URL_BYTES]) {
    return path_join(path, LIMIT_URL_BYTES, slice_of(album->folder), album->entries[entry].name);
}

static bool has_neighbours(Slice name) {
    return format_viewer(format_by_name(name))->paging == PAGING_NEIGHBOURS;
}

static bool is_in_album(const void *context, int entry, int64_t time) {
    const Album *album = context;
    char path[LIMIT_URL_BYTES];
    (void)time;
    return !album->entries[entry].info.is_folder && has_neighbours(album->entries[entry].name) &&
           path_of(album, entry, path) && engine_lists(album->engine, path);
}

/* Changes `path` to its neighbour. */
static bool find_neighbour(const Engine *engine, char path[LIMIT_URL_BYTES], int direction, Arena memory) {
    static const Programme files = {count_files, .is_due = is_in_album};
    const DocumentSet set = engine_listed_set(engine);
    Album album = {.engine = engine};
    Sequencer sequencer = sequencer_of(&files, &album);
    string_set(album.folder, sizeof album.folder, path_folder(slice_of(path)));
    album.count = (int)set_list(&set, album.folder, &memory, &album.entries);
    for (int entry = 0; entry < album.count; entry++)
        if (slice_equal(album.entries[entry].name, path_name(slice_of(path))))
            sequencer_go(&sequencer, (Step){entry, 1, 0}, engine->now);
    int own = sequencer.step.entry, next = sequencer_peek(&sequencer, direction, engine->now).entry;
    return own >= 0 && next >= 0 && next != own && path_of(&album, next, path);
}

static int count_one(const void *viewing) {
    (void)viewing;
    return 1;
}

static int count_parts(const void *viewing, int entry) {
    (void)entry;
    return ((const Viewing *)viewing)->part_count;
}

static bool find_part(const Page *page, int direction, Location *location) {
    static const Programme parts = {count_one, count_parts, .stops_at_end = true};
    const Viewing *viewing = page_viewing(page);
    Sequencer sequencer = sequencer_of(&parts, viewing);
    sequencer_go(&sequencer, (Step){.part = viewing->part}, page->engine->now);
    Step next = sequencer_peek(&sequencer, direction, page->engine->now);
    if (direction > 0 && viewing->staging.next_build)
        next = (Step){0, viewing->part, viewing->staging.next_build};
    else if (next.entry < 0 && viewing->staging.loops)
        next = (Step){.part = direction > 0 ? 1 : viewing->part_count};
    *location = page->location;
    format_name_part(location, next.part, next.build);
    return next.entry >= 0;
}

bool album_find_next(const Navigation *navigation, int direction, Location *location) {
    enum { LIST_BYTES = 32 << 20 };
    const Page *page = navigation_page(navigation);
    if (page_viewing(page)->turns)
        return find_part(page, direction, location);
    *location = location_of_file(slice_of(page->location.path));
    /* To take the folder's button away is to keep visitors from the files that nothing links to. */
    bool may_browse = page->location.scheme == SCHEME_FILE && set_can_list(&page->engine->set) &&
                      toolbar_has(&navigation->ui->toolbar, BUTTON_FOLDER);
    if (!may_browse || !has_neighbours(slice_of(location->path)))
        return false;
    Ledger ledger = {0};
    Arena memory = arena_over(memory_reserve(LIST_BYTES), LIST_BYTES, "", &ledger);
    bool has_neighbour = memory.base && find_neighbour(page->engine, location->path, direction, memory);
    memory_release(memory.base, LIST_BYTES);
    return has_neighbour;
}
