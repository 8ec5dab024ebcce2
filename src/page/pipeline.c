#include "page/pipeline.h"

#include "layout/resting.h"
#include "layout/restyle.h"
#include "page/frames.h"
#include "page/locate.h"
#include "page/scrolls.h"
#include "page/sheets.h"
#include "style/states.h"

static bool fail(Page *page, const char *cause) {
    diagnostics_report(&page->diagnostics, SEVERITY_ERROR, &(Source){.name = slice_of(page->location.path)},
                       NULL, "cannot be shown: %s", cause);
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
    page->room = room;
    page_reset(page, location);
    page->fault = (Fault){0};
    for (size_t i = 0; i < LIMIT_ZONES; i++)
        page->rota.zones[i].owner = 0;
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
    if (!page_convert(page, &page->location, SHOWN_ALONE, &page->markup))
        return page->markup.failure ? fail_with(page, page->markup.failure) : fail(page, page->markup.cause);
    page->pictures.is_alone = page_is_picture(page);
    if (page->look.scale > 0)
        page->pictures.unmagnified = page->markup.picture.unmagnified;
    return true;
}

bool page_read(Page *page, const Location *location) {
    if (!read_into(page, location, (Room){0}))
        return false;
    Room room = room_for(page->engine, page->markup.source.text);
    if (!room.is_tight || page->rehearsal_memory || page->data_out || !location_is_document(location))
        return true;
    bool was_quiet = page->is_quiet;
    page->is_quiet = true;
    bool is_read = read_into(page, location, room);
    page->is_quiet = was_quiet;
    return is_read;
}

/* `before` is the page's memory as it stood without the tree. */
static void shrink_tree(Page *page, Arena before) {
    size_t end = page->memory.used;
    page->memory = before;
    tree_shrink(&page->tree, &page->memory);
    Arena rest = page->memory;
    Arena given_back = arena_carve(&rest, end - rest.used, "");
    memory_forget(&given_back);
}

bool page_parse(Page *page, const Grammar *html_grammar, bool keeps_stray_tags, unsigned memory_percent) {
    Syntax syntax = page->markup.syntax;
    bool is_html = syntax == SYNTAX_HTML || syntax == SYNTAX_XHTML;
    /* The end of a file that was cut short to fit is not its author's fault. */
    if (page->ledger.exhausted && syntax == SYNTAX_SML)
        syntax = SYNTAX_XML;
    BuildOptions options = {is_html ? html_grammar : &page->engine->generic_grammar, syntax, keeps_stray_tags,
                            &page->diagnostics};
    Arena before = page->memory;
    Arena share = arena_carve(&page->memory, arena_share(&page->memory, memory_percent), "the document");
    if (!tree_init(&page->tree, page->markup.source, share))
        return fail(page, "there is not enough memory; raise --memory");
    bool is_parsed = builder_parse(&page->tree, &options, page->scratch);
    if (page->room.is_tight)
        shrink_tree(page, before);
    return is_parsed;
}

static bool is_visited(void *context, Slice href) {
    Page *page = context;
    Location target;
    /* An empty link leads to this very page. */
    if (slice_is_blank(href))
        return true;
    return page->owner.is_visited &&
           location_resolve(&target, slice_of(page->location.path), slice_of(page->engine->set.root), href) &&
           location_is_document(&target) && !target.fragment[0] &&
           page->owner.is_visited(page->owner.context, target.path);
}

static void lay_out_once(Page *page, uint32_t source_limit) {
    Arena memory = page->memory;
    page->layout_ledger = (Ledger){.prepare = memory_prepare};
    memory.ledger = &page->layout_ledger;
    page->list_memory = arena_carve(&memory, arena_share(&memory, 19), "the display list");
    Reader reader = page_reader(page);
    page_pictures_measure_elements(&page->pictures, &reader, source_limit);
    if (page->pictures.has_clips)
        page_clips_find(&page->clips, &reader, source_limit);
    layout_run(&page->layout, memory, source_limit);
}

/* Layout fetches nothing. This gets what it said that it lacks, and returns whether there was anything. */
static bool get_what_is_lacking(Page *page) {
    bool has_pictures = page_pictures_measure_lacking(&page->pictures);
    bool has_fonts = !page->rehearsal_memory && page_fonts_load_lacking(&page->fonts);
    if (has_fonts) {
        cascade_forget_styles(&page->cascade);
        page->pictures.styles_seen = 0;
    }
    /* A frame's document is read for the frame's size, so that needs a layout that lacked nothing else. */
    return has_pictures || has_fonts || frames_load_lacking(page);
}

static void build_display_list(Page *page) {
    page->list_bytes = page->layout_ledger.used;
    display_list_build(&page->list, &page->layout, page->list_memory);
    page->list_bytes = page->layout_ledger.used - page->list_bytes;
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
    return page->list.size.height > page->viewport.height * 3 / 2 &&
           (!cut || rect_bottom(area_snapped(cut->area)) > page->viewport.height);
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
        page->layout_ledger.used -= page->list_bytes;
        build_display_list(page);
    }
    return work == RESTYLE_LAYOUT;
}

static void aim_at_fragment(Page *page) {
    Marks *marks = page_marks(page);
    Attention attention = marks->now;
    attention.target = layout_find_target(&page->layout, NODE_ROOT, slice_of(page->location.fragment));
    marks_attend(marks, attention);
    state_reveal(marks, attention.target);
}

static bool style(Page *page) {
    if (!page_parse(page, &page->engine->browser_grammar, false, page->room.is_tight ? 45 : 35) ||
        !sheets_attach(page))
        return false;
    if (!page->rehearsal_memory)
        page_fonts_declare(&page->fonts);
    page->cascade.matcher.is_visited = is_visited;
    page->cascade.matcher.context = page;
    page_add_document(page, NODE_ROOT, page->fault.is_set ? SLICE("") : slice_of(page->location.path));
    aim_at_fragment(page);
    return true;
}

bool page_read_styled(Page *page, const Location *location) {
    return page_read(page, location) && style(page);
}

static bool build(Page *page, PageExtent extent) {
    if (!style(page))
        return false;
    page->is_ready = true;
    page_lay_out(page, extent);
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
    page_reset(page, &page->location);
    for (uint32_t i = 0; i < count; i++)
        page_files_add(&page->files, paths[i], &versions[i]);
}

static void show_fault(Page *page) {
    const Engine *engine = page->engine;
    int64_t refresh = page->data.refresh;
    reset_but_for_files(page);
    page->data.refresh = refresh;
    page->changes.scroll_count = 0;
    Writer html = page_begin_own(page);
    fault_write_page(&page->fault, engine_templates(engine), slice_of(page->location.path),
                     slice_of(engine->set.root), &html);
    page->markup = page_end_own(page, &html, page->location.path);
    page->diagnostics.listen = NULL;
    build(page, EXTENT_WHOLE);
}

bool page_load(Page *page, const Location *location, PageExtent extent) {
    bool was_quiet = page->is_quiet, is_built;
    rota_begin(&page->rota, location->path);
    while (
        (is_built = page_read(page, location) && build(page, page->data.is_filled ? EXTENT_WHOLE : extent)) &&
        page->data.is_filled && !page->rehearsal_memory &&
        rota_refit(&page->rota, &page->layout, page->list.size.height))
        page->is_quiet = true;
    page->is_quiet = was_quiet;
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
