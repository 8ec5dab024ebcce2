/* The steps are read, parse, style and lay out. Layout fetches nothing, so it is run again until it misses
 * no picture, font or frame. Whatever step fails, the page is then built from an error page's markup. */
#include "document/page/pipeline.h"

#include "document/page/frames.h"
#include "document/page/locate.h"
#include "document/page/scripts.h"
#include "document/page/scrolls.h"
#include "document/page/sheets.h"
#include "engine/layout/layout.h"
#include "engine/markup/edit.h"
#include "engine/scene/resting.h"
#include "engine/scene/restyle.h"
#include "engine/style/states.h"

static bool fail(Page *page, const char *cause) {
    diagnostics_report(&page->diagnostics, SEVERITY_ERROR, &(Source){.name = slice_of(page->location.path)},
                       NULL, N_("cannot be shown: %s"), cause);
    return false;
}

/* What is still on its way is nothing to report. */
static bool fail_with(Page *page, LoadStatus status) {
    if (page->location.scheme == SCHEME_WEB)
        page->fault.of_server = status;
    if (status != LOAD_PENDING)
        return fail(page, set_describe(&page->engine->set, page->location.path, status).text);
    page->fault.is_set = true;
    return false;
}

static void begin(Page *page, const Location *location, Room room) {
    page_reset(page, location, room);
    page->fault = (Fault){0};
}

static bool read_own(Page *page) {
    Writer html = page_begin_own(page);
    bool is_written = page->owner.write_own && page->owner.write_own(page->owner.context, page, &html);
    page->markup = page_end_own(page, &html, page->location.path);
    return is_written || fail_with(page, LOAD_NOT_LOCAL);
}

static bool read_into(Page *page, const Location *location, Room room) {
    begin(page, location, room);
    if (!location_is_document(location))
        return read_own(page);
    if (!page_convert(page, &page->location, false, &page->markup))
        return page->markup.failure ? fail_with(page, page->markup.failure) : fail(page, page->markup.cause);
    page->pictures.is_alone = page_is_picture(page);
    if (page->setup.look.scale > 0)
        page->pictures.unmagnified = page_viewing(page)->unmagnified;
    return true;
}

bool page_read(Page *page, const Location *location) {
    if (!read_into(page, location, (Room){0}))
        return false;
    Room room = room_for(page->engine, page->markup.source.text);
    if (!room.is_tight || page->role != PAGE_MAIN || page->setup.data_out || !location_is_document(location))
        return true;
    bool was_quiet = page->messages.is_quiet;
    page->messages.is_quiet |= !page->is_draft;
    bool is_read = read_into(page, location, room);
    page->messages.is_quiet = was_quiet;
    return is_read;
}

/* `before` is the page's memory as it stood without the tree. */
static void shrink_tree(Page *page, Arena before) {
    size_t end = page->memory.pool.used;
    page->memory.pool = before;
    tree_shrink(&page->tree, &page->memory.pool);
    Arena rest = page->memory.pool;
    Arena given_back = arena_carve(&rest, end - rest.used, "");
    memory_forget(&given_back);
}

bool page_parse(Page *page, const Grammar *html_grammar, bool keeps_stray_tags, unsigned memory_percent) {
    Syntax syntax = page->markup.syntax;
    bool is_html = syntax == SYNTAX_HTML || syntax == SYNTAX_XHTML;
    /* The end of a file that was cut short to fit is not its author's fault. */
    if (page->memory.ledger.exhausted && syntax == SYNTAX_SML)
        syntax = SYNTAX_XML;
    BuildOptions options = {is_html ? html_grammar : &page->engine->generic_grammar, syntax, keeps_stray_tags,
                            &page->diagnostics};
    Arena before = page->memory.pool;
    Arena share =
        arena_carve(&page->memory.pool, arena_share(&page->memory.pool, memory_percent), "the document");
    if (!tree_init(&page->tree, page->markup.source, share))
        return fail(page, N_("there is not enough memory; raise --memory"));
    page->tree.may_be_edited = page->data.templates || !location_is_document(&page->location) ||
                               page->role == PAGE_OF_UI || page->setup.is_editable;
    bool is_parsed = builder_parse(&page->tree, &options, page->memory.scratch);
    if (page->memory.room.is_tight)
        shrink_tree(page, before);
    return is_parsed;
}

/* A slide is built before its turn, and the history starts anew with each. */
static bool is_visited(void *context, Slice href) {
    Page *page = context;
    Location target;
    /* An empty link leads to this very page. */
    if (slice_is_blank(href))
        return true;
    if (!page->owner.is_visited ||
        !location_resolve(&target, slice_of(page->location.path), slice_of(page->engine->set.root), href) ||
        !location_is_document(&target) || target.fragment[0])
        return false;
    return !strcmp(target.path, page->location.path) ||
           (!(page->is_draft && page->setup.look.is_slide) &&
            page->owner.is_visited(page->owner.context, target.path));
}

static void lay_out_once(Page *page, uint32_t source_limit) {
    Arena memory = page->memory.pool;
    page->memory.layout_ledger = (Ledger){.prepare = memory_prepare};
    memory.ledger = &page->memory.layout_ledger;
    page->memory.list = arena_carve(&memory, arena_share(&memory, 19), "the display list");
    Reader reader = page_reader(page);
    page_pictures_measure_elements(&page->pictures, &reader, source_limit);
    if (page->pictures.has_recordings)
        page_recordings_find(&page->recordings, &reader, source_limit);
    layout_run(&page->layout, memory, source_limit);
    page->layouts++;
}

/* Layout fetches nothing. This gets what it said that it lacks, and returns whether there was anything. */
static bool get_what_is_lacking(Page *page) {
    bool has_pictures = page_pictures_measure_lacking(&page->pictures);
    bool has_fonts = page_fonts_load_lacking(&page->fonts);
    if (has_fonts) {
        cascade_forget_styles(&page->cascade);
        page->pictures.styles_seen = 0;
    }
    /* A frame's document is read for the frame's size, so that needs a layout that lacked nothing else. */
    return has_pictures || has_fonts || frames_load_lacking(page);
}

static void build_display_list(Page *page) {
    page->memory.list_bytes = page->memory.layout_ledger.used;
    display_list_build(&page->list, &page->layout, page->memory.list);
    page->memory.list_bytes = page->memory.layout_ledger.used - page->memory.list_bytes;
    scrolls_restore(page);
}

static void lay_out_up_to(Page *page, uint32_t source_limit) {
    do
        lay_out_once(page, source_limit);
    while (get_what_is_lacking(page));
    build_display_list(page);
    if (!page->rules.device.moves)
        resting_choose(&page->layout, &page->list);
    page_pictures_measure_backgrounds(&page->pictures);
}

/* A sidebar can make the page tall while its text is still short. */
static bool fills_first_screen(const Page *page) {
    const Box *cut = layout_box(&page->layout, page->layout.cut);
    while (cut && !box_holds_lines(cut))
        cut = layout_box(&page->layout, cut->parent);
    return page->list.size.height > page->setup.viewport.height * 3 / 2 &&
           (!cut || rect_bottom(area_snapped(cut->area)) > page->setup.viewport.height);
}

/* A long page's first screen is a layout of the start of its source, with more taken until it is full. */
static void lay_out_first_screen(Page *page) {
    enum { FIRST_BYTES = 8 << 10 };
    for (uint32_t limit = FIRST_BYTES;; limit *= 3) {
        lay_out_up_to(page, limit);
        if (!page->layout.is_partial || fills_first_screen(page))
            return;
        if (limit >= page->markup.source.text.length / 8)
            break;
    }
    lay_out_up_to(page, WHOLE_DOCUMENT);
}

void page_lay_out(Page *page, PageExtent extent) {
    enum { LONG_PAGE_BYTES = 64 << 10 };
    if (!page->is_ready)
        return;
    page->pictures.has_lost = false;
    if (extent == EXTENT_FIRST_SCREEN && page->markup.source.text.length > LONG_PAGE_BYTES)
        lay_out_first_screen(page);
    else
        lay_out_up_to(page, WHOLE_DOCUMENT);
    marks_settle(page_marks(page));
    marks_forget_repaints(page_marks(page));
}

bool page_apply_changes(Page *page) {
    if (!page->is_ready)
        return false;
    RestyleWork work = restyle_changed(&page->layout);
    page->motion.is_changed = work == RESTYLE_LAYOUT;
    if (work == RESTYLE_LAYOUT)
        page_lay_out(page, EXTENT_WHOLE);
    if (work == RESTYLE_DISPLAY_LIST) {
        page->memory.layout_ledger.used -= page->memory.list_bytes;
        build_display_list(page);
    }
    return work == RESTYLE_LAYOUT;
}

static void aim_at_fragment(Page *page) {
    Marks *marks = page_marks(page);
    Attention attention = marks->now;
    attention.target = layout_find_target(&page->layout, NODE_ROOT, page_anchor(page));
    marks_attend(marks, attention);
    state_reveal(marks, attention.target);
}

static bool parse(Page *page) {
    return page_parse(page, &page->engine->browser_grammar, false, page->memory.room.is_tight ? 45 : 35);
}

static bool style(Page *page) {
    if (!sheets_attach(page))
        return false;
    if (page->role != PAGE_SEARCHED && page->role != PAGE_OF_UI)
        page_fonts_declare(&page->fonts);
    page_scripts_note_files(page);
    page->cascade.matcher.is_visited = is_visited;
    page->cascade.matcher.context = page;
    page_restore_changes(page, NODE_ROOT);
    aim_at_fragment(page);
    return true;
}

bool page_read_styled(Page *page, const Location *location) {
    return page_read(page, location) && parse(page) && style(page);
}

static size_t pool_room(const Pool *pool) {
    return (size_t)(pool->capacity - pool->count) * pool->item_size;
}

/* What is free in each of the pools that edits leave something behind in. */
static void measure_room(const Page *page, size_t room[GROWING_POOLS]) {
    const size_t sizes[GROWING_POOLS] = {
        pool_room(&page->tree.nodes),         pool_room(&page->tree.attributes),
        pool_room(&page->tree.names.entries), arena_free_bytes(&page->tree.text),
        pool_room(&page->cascade.styles),     arena_free_bytes(&page->cascade.arena),
        pool_room(&page->files.records),      arena_free_bytes(&page->files.names)};
    memcpy(room, sizes, sizeof sizes);
}

bool page_is_worn(const Page *page) {
    enum { USUAL_WASTE = 512 << 10 };
    size_t room[GROWING_POOLS], waste = 0;
    measure_room(page, room);
    for (size_t i = 0; i < GROWING_POOLS; i++) {
        if (room[i] < page->room_when_built[i] / 2)
            return true;
        waste += room[i] < page->room_when_built[i] ? page->room_when_built[i] - room[i] : 0;
    }
    /* A large page takes longer to build, so it may waste more. */
    return waste > USUAL_WASTE + page->memory.ledger.used / 4;
}

static void finish_building(Page *page, PageExtent extent) {
    page->is_ready = true;
    page_lay_out(page, extent);
    measure_room(page, page->room_when_built);
}

typedef enum { WITH_SCRIPTS, WITHOUT_SCRIPTS } Scripting;

static bool build(Page *page, PageExtent extent, Scripting scripting) {
    if (!parse(page))
        return false;
    page_scripts_find(page, scripting == WITHOUT_SCRIPTS);
    if (!style(page))
        return false;
    finish_building(page, extent);
    return true;
}

/* The first files that the failed page tried are kept, so that mending one of them reloads it. */
static void reset_but_for_files(Page *page) {
    enum { MOST_KEPT = 4 };
    char paths[MOST_KEPT][LIMIT_URL_BYTES];
    FileInfo versions[MOST_KEPT] = {0};
    uint32_t count = 0;
    for (; count < MOST_KEPT && count < page->files.records.count; count++) {
        const PageFile *file = page_file(&page->files, count + 1);
        string_set(paths[count], sizeof paths[count], slice_of(file->content.path));
        versions[count].version = file->version;
    }
    page_reset(page, &page->location, page->memory.room);
    for (uint32_t i = 0; i < count; i++)
        page_files_add(&page->files, paths[i], &versions[i]);
}

static void show_fault(Page *page) {
    const Engine *engine = page->engine;
    int64_t refresh = page->data.refresh;
    reset_but_for_files(page);
    page->data.refresh = refresh;
    if (page->visitor)
        page->visitor->changes.scroll_count = 0;
    Writer html = page_begin_own(page);
    fault_write_page(&page->fault, engine_templates(engine), slice_of(page->location.path),
                     slice_of(engine->set.root), &html);
    page->markup = page_end_own(page, &html, page->location.path);
    page->diagnostics.listen = NULL;
    build(page, EXTENT_WHOLE, WITHOUT_SCRIPTS);
}

bool page_load(Page *page, const Location *location, PageExtent extent) {
    bool was_quiet = page->messages.is_quiet, is_built;
    Scripting scripting = page->scripts.is_refused ? WITHOUT_SCRIPTS : WITH_SCRIPTS;
    lists_begin(&page->data.lists, location->path);
    while ((is_built = page_read(page, location) &&
                       build(page, page->data.templates ? EXTENT_WHOLE : extent, scripting)) &&
           lists_refit(&page->data.lists, &page->layout, page->list.size.height))
        page->messages.is_quiet |= !page->is_draft;
    page->messages.is_quiet = was_quiet;
    if (!is_built)
        show_fault(page);
    return is_built;
}

void page_load_bare(Page *page, Slice html) {
    begin(page, &(Location){.scheme = SCHEME_OWN}, (Room){0});
    Writer copy = page_begin_own(page);
    writer_put(&copy, html);
    page->markup = page_end_own(page, &copy, "");
    page->markup.is_bare = true;
    build(page, EXTENT_WHOLE, WITHOUT_SCRIPTS);
}

/* The file is read again for all that comes with it, but the tree is a copy of the edited one. */
static bool copy_document(Page *page, const Tree *edited, Room room) {
    uint64_t version = page->files.records.count ? page_file(&page->files, 1)->version : 0;
    if (!read_into(page, &page->location, room))
        return false;
    page_file(&page->files, 1)->version = version;
    Arena share = arena_carve(&page->memory.pool, arena_share(&page->memory.pool, room.is_tight ? 45 : 35),
                              "the document");
    if (!tree_init(&page->tree, page->markup.source, share))
        return fail(page, N_("there is not enough memory; raise --memory"));
    tree_copy(&page->tree, edited, &page->tree.text);
    page->tree.may_be_edited = true;
    return style(page);
}

/* What a visitor has done, by the nodes' numbers. A script's elements have nothing else to be known by. */
typedef struct {
    Marks marks;
    NodeId fields[LIMIT_FIELDS], edited;
} NumberedState;

static void keep_numbered_state(Page *page, NumberedState *state) {
    const Fields *fields = page_marks(page)->fields;
    *state = (NumberedState){*page_marks(page), .edited = fields ? fields->edited : 0};
    for (size_t i = 0; fields && i < fields->count; i++)
        state->fields[i] = tree_node(&page->tree, fields->list[i].node)->frame ? 0 : fields->list[i].node;
}

static void restore_numbered_state(Page *page, const NumberedState *state) {
    Marks *marks = page_marks(page);
    for (NodeId id = 1; id < page->tree.nodes.count; id++)
        if (marks_has(marks, id, MARK_TOGGLED) !=
            (marks_has(&state->marks, id, MARK_TOGGLED) && tree_is_element(&page->tree, id)))
            marks_toggle(marks, id);
    NodeId focused = state->marks.now.focused;
    if (focused < page->tree.nodes.count && tree_is_element(&page->tree, focused))
        marks->now.focused = marks->before.focused = focused;
    for (size_t i = 0; marks->fields && i < marks->fields->count; i++) {
        Field *field = &marks->fields->list[i];
        field->node = field->text ? state->fields[i] : 0;
        if (field->node && field->node == state->edited)
            marks->fields->edited = field->node;
    }
    if (page->visitor)
        page->visitor->changes.loss = LOSS_NONE;
}

bool page_rebuild(Page *page) {
    Tree edited = page->tree;
    PageMemory old = page->memory;
    PageScripts scripts = page->scripts;
    NumberedState state;
    bool was_quiet = page->messages.is_quiet;
    keep_numbered_state(page, &state);
    page_save_changes(page);
    page->memory.pool = (Arena){0};
    page->messages.is_quiet = true;
    bool is_built = copy_document(page, &edited, old.room);
    if (is_built && edited.is_scripted) {
        page->scripts = scripts;
        restore_numbered_state(page, &state);
    }
    if (is_built)
        finish_building(page, EXTENT_WHOLE);
    page->messages.is_quiet = was_quiet;
    page_memory_release(&old);
    if (!is_built)
        show_fault(page);
    return is_built;
}

static void begin_failure(Page *page, const Location *location) {
    begin(page, location, (Room){0});
    if (location->scheme == SCHEME_FILE && file_info(location->path, &(FileInfo){0}) == LOAD_MISSING)
        page_files_add(&page->files, location->path, NULL);
}

void page_show_failure(Page *page, const Location *location, const char *cause) {
    begin_failure(page, location);
    /* So that it is tried again when it changes. */
    if (!page->files.records.count && location_is_document(location))
        page_files_find(&page->files, page->location.path, &(FileInfo){0});
    fail(page, cause);
    show_fault(page);
}

void page_show_status(Page *page, const Location *location, LoadStatus status) {
    begin_failure(page, location);
    fail_with(page, status);
    show_fault(page);
}
