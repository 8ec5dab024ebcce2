/* Each file is loaded as for a visitor, and its messages are kept. A link to a place in another file can
 * be judged only when that has been read, so those are checked last. */
#include "app/check.h"

#include "app/check_access.h"
#include "app/check_glyphs.h"
#include "app/check_report.h"
#include "app/check_schedules.h"
#include "app/document.h"
#include "app/output.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/page/locate.h"
#include "document/page/pipeline.h"
#include "engine/style/sheets/css.h"
#include "engine/style/values/packed.h"
#include "kiosk/show/playlist.h"
#include "kiosk/show/set_files.h"
#include "kiosk/show/sticks.h"
#include "media/pictures/measure.h"
#include "sources/sets/set_walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { NOTES_BYTES = 256 << 20, PROGRESS_FROM = 50 };

/* A link to a fragment, which can be checked only once its target has been read. */
typedef struct Promise {
    struct Promise *next;
    const char *target, *fragment;
    Diagnostic place;
} Promise;

typedef struct {
    Engine *engine;
    const Settings *settings;
    Stick inside; /* the zip that the folder stands for, if it does */
    Still still;
    Page *page;
    Ledger ledger;
    Arena notes;
    Map said, anchors; /* of an anchor, the hash of its file and name; the file alone marks it as read */
    Promise *promises, **last_promise;
    unsigned errors, warnings, pages;
    bool is_silent;
    bool minds_style; /* not of a book, which its owner cannot change */
    CheckReport report;
} Checker;

static const char *keep(Checker *checker, Slice text) {
    char *copy = arena_take(&checker->notes, text.length + 1, 1);
    return copy && text.length ? memcpy(copy, text.data, text.length) : "";
}

/* A sheet that many pages share has its faults told once. */
static void tell(void *context, const Diagnostic *diagnostic) {
    Checker *checker = context;
    uint64_t key = hash_mix(hash_mix(slice_hash(diagnostic->file), slice_hash(diagnostic->cause)),
                            (uint64_t)diagnostic->line << 32 | diagnostic->column);
    if (checker->is_silent || (!checker->minds_style && diagnostic->severity == SEVERITY_REMARK) ||
        map_get(&checker->said, key))
        return;
    map_put(&checker->said, key, 1);
    Diagnostic told = *diagnostic;
    told.severity = diagnostic->severity == SEVERITY_REMARK ? SEVERITY_WARNING : SEVERITY_ERROR;
    ++*(told.severity == SEVERITY_ERROR ? &checker->errors : &checker->warnings);
    print_diagnostic(NULL, &told);
}

#define REPORT(checker, severity, node, ...) \
    diagnostics_report(&(checker)->engine->diagnostics, severity, &(checker)->page->tree.source, \
                       tree_position(&(checker)->page->tree, node), __VA_ARGS__)

static uint64_t anchor_key(const char *path, Slice name) {
    return hash_mix(slice_hash(slice_of(path)), slice_hash(name));
}

static void note_anchors(Checker *checker) {
    const Page *page = checker->page;
    const Tree *tree = &page->tree;
    map_put(&checker->anchors, anchor_key(page->location.path, SLICE("")), 1);
    for (NodeId id = page->is_ready ? NODE_ROOT : 0; id; id = tree_following(tree, id, NODE_ROOT)) {
        Slice names[] = {tree_attribute(tree, id, NAME_id),
                         tree_html_tag(tree, id) == NAME_a ? tree_attribute(tree, id, NAME_name) : SLICE("")};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (names[i].length)
                map_put(&checker->anchors, anchor_key(page->location.path, names[i]), 1);
    }
    for (StyleId id = STYLE_INITIAL; page->is_ready && id < page->cascade.styles.count; id++)
        map_put(&checker->anchors,
                anchor_key(page->location.path,
                           names_text(&tree->names, cascade_style(&page->cascade, id)->target)),
                1);
}

static void keep_place(void *promise, const Diagnostic *diagnostic) {
    ((Promise *)promise)->place = *diagnostic;
}

static void check_link(Checker *checker, NodeId node, Slice href) {
    Page *page = checker->page;
    Location target;
    LoadStatus status = set_aim(&checker->engine->set, page_base(page), href, &target, &(FileInfo){0});
    /* Links to servers are not followed. */
    if (status == LOAD_OK && target.scheme == SCHEME_WEB)
        return;
    if (status == LOAD_OK)
        status = page_locate(page, &target);
    if (status != LOAD_OK && target.scheme != SCHEME_OWN)
        REPORT(checker, load_status_severity(status), node, N_("the link to \"%.*s\" cannot be followed: %s"),
               SLICE_ARGUMENTS(slice_head(href, 200)), load_status_text(status));
    if (status != LOAD_OK || !target.fragment[0] || target.fragment[0] == ':' ||
        slice_is(slice_of(target.fragment), "top"))
        return;
    if (map_get(&checker->anchors, anchor_key(target.path, slice_of(target.fragment))))
        return;
    Promise *promise = ARENA_TAKE(&checker->notes, Promise, 1);
    if (!promise)
        return;
    diagnostics_report(&(Diagnostics){keep_place, promise, true}, SEVERITY_WARNING, &page->tree.source,
                       tree_position(&page->tree, node), "%s", "");
    promise->place.file = slice_of(keep(checker, promise->place.file));
    promise->target = keep(checker, slice_of(target.path));
    promise->fragment = keep(checker, slice_of(target.fragment));
    *checker->last_promise = promise;
    checker->last_promise = &promise->next;
}

static void check_element(Checker *checker, NodeId id) {
    Page *page = checker->page;
    const Tree *tree = &page->tree;
    Name tag = tree_html_tag(tree, id);
    Slice href = tree_attribute(tree, id, NAME_href), source = slice_trim(tree_attribute(tree, id, NAME_src)),
          own = tree_attribute(tree, id, NAME_style);
    /* A script may give a meaning to any fragment. */
    bool is_for_script =
        page->scripts.load && (slice_starts_with(href, "#") || slice_starts_with(href, "javascript:"));
    if ((tag == NAME_a || tag == NAME_area) && href.data && !is_for_script)
        check_link(checker, id, href);
    if (tag == NAME_img && source.length)
        page_pictures_check(&page->pictures, page_base(page), source);
    bool runs_scripts = page->scripts.load;
    if (tag == NAME_script && !page->engine->options.runs_scripts)
        REPORT(checker, SEVERITY_REMARK, id, "it is not run, since javascript is off");
    if (tree->is_html &&
        slice_word_index(tree_name(tree, id), runs_scripts ? "applet" : "canvas applet") >= 0)
        REPORT(checker, SEVERITY_REMARK, id, "Placard does not show <%.*s>",
               SLICE_ARGUMENTS(tree_name(tree, id)));
    for (uint32_t i = 0; tree->is_html && i < tree_node(tree, id)->attribute_count; i++) {
        Slice name = names_text(&tree->names, tree_attributes(tree, id)[i].name);
        if (slice_starts_with(name, "on") && !page->engine->options.runs_scripts)
            REPORT(checker, SEVERITY_REMARK, id, "javascript is off, so %.*s does nothing",
                   SLICE_ARGUMENTS(name));
    }
    for (Declaration declaration; tree->is_html && slice_find_byte(own, ':') < own.length &&
                                  css_next_declaration(&page->rules, &own, &page->tree.source, &declaration);)
        continue;
}

/* Blames the first box that sticks out. */
static void check_width(Checker *checker) {
    const Page *page = checker->page;
    for (BoxId id = 1; page->list.size.width > page->setup.viewport.width && id < page->layout.boxes.count;
         id++) {
        const Box *box = layout_box(&page->layout, id);
        if (box->kind == BOX_INLINE || rect_right(area_snapped(box->area)) <= page->setup.viewport.width)
            continue;
        REPORT(checker, SEVERITY_REMARK, box->node, "the page is %d pixels wide, too wide for a screen of %d",
               page->list.size.width, page->setup.viewport.width);
        return;
    }
}

/* Browsers clamp these without a word, and so does the kiosk. */
static void check_clamps(Checker *checker) {
    const Layout *layout = &checker->page->layout;
    const Names *names = &layout->tree->names;
    for (BoxId id = 1; id < layout->boxes.count; id++) {
        const Box *box = layout_box(layout, id);
        const Style *style = box_style(layout, box);
        if (box->kind >= BOX_COLUMN_GROUP && style->column_span > LIMIT_COLUMN_SPAN)
            REPORT(checker, SEVERITY_REMARK, box->node, "only %d columns can be spanned", LIMIT_COLUMN_SPAN);
        for (int axis = 0; axis < 2 && box->flags & BOX_HAS_ITEMS; axis++)
            if (PACKED_COUNT(names, style->grid_tracks[axis], Track) > LIMIT_GRID_TRACKS)
                REPORT(checker, SEVERITY_REMARK, box->node, "a grid's template is cut off at %d tracks",
                       LIMIT_GRID_TRACKS);
    }
}

static void check_content(Checker *checker) {
    Page *page = checker->page;
    const Tree *tree = &page->tree;
    for (NodeId id = NODE_ROOT; id; id = tree_following(tree, id, NODE_ROOT))
        if (tree_is_element(tree, id))
            check_element(checker, id);
    for (LinkId id = 1; id < page->layout.links.count; id++) {
        const Link *link = layout_link(&page->layout, id);
        if (link->kind == LINK_URL && (link->hotspot ? link->href.length : !!link->href.data) &&
            !tree_html_tag(tree, link->node))
            check_link(checker, link->node, link->href);
    }
    page_pictures_check_backgrounds(&page->pictures);
    check_width(checker);
    check_clamps(checker);
    check_glyphs(page, &checker->engine->diagnostics);
    check_access(page, &checker->engine->diagnostics);
    if (page_shortage(page))
        REPORT(checker, SEVERITY_WARNING, NODE_ROOT,
               "the page is too big: the limit for %s was reached; raise --memory", page_shortage(page));
}

/* Some damage shows only in drawing. */
static void check_drawing(Engine *engine, char path[LIMIT_URL_BYTES]) {
    Reader reader = engine_reader(engine, &engine->diagnostics);
    FileInfo info;
    if (set_find(&engine->set, path, &info) != LOAD_OK || info.is_folder)
        return;
    FormatFile file = engine_file(engine, format_of_file(&reader, path), path, &info);
    if (file.format->viewer.check)
        file.format->viewer.check(&file);
}

static void check_file(Checker *checker, Location *location) {
    Page *page = checker->page;
    unsigned errors = checker->errors, warnings = checker->warnings;
    checker->minds_style = !format_has_parts(format_by_name(slice_of(location->path)));
    bool is_shown = document_load(&checker->still, location);
    checker->minds_style = true;
    note_anchors(checker);
    if (is_shown && !page->markup.is_own && !page_has_parts(page))
        check_content(checker);
    if (is_shown)
        check_drawing(checker->engine, location->path);
    checker->pages++;
    check_report_add(&checker->report, &checker->still, checker->errors - errors,
                     checker->warnings - warnings);
}

static bool is_kept(Checker *checker, const Promise *promise) {
    Location location = location_of_file(slice_of(promise->target));
    bool is_paged = format_has_parts(format_by_name(slice_of(promise->target)));
    if (is_paged)
        string_set(location.fragment, sizeof location.fragment, slice_of(promise->fragment));
    if (is_paged || !map_get(&checker->anchors, anchor_key(promise->target, SLICE("")))) {
        checker->is_silent = true;
        page_load(checker->page, &location, EXTENT_WHOLE);
        note_anchors(checker);
        checker->is_silent = false;
    }
    if (is_paged)
        return page_viewing(checker->page)->has_target;
    return map_get(&checker->anchors, anchor_key(promise->target, slice_of(promise->fragment)));
}

static void check_promises(Checker *checker) {
    for (Promise *promise = checker->promises; promise; promise = promise->next) {
        if (is_kept(checker, promise))
            continue;
        char cause[LIMIT_URL_BYTES];
        snprintf(cause, sizeof cause, "the link's target #%s is not in %.*s", promise->fragment,
                 SLICE_ARGUMENTS(path_name(slice_of(promise->target))));
        promise->place.cause = slice_of(cause);
        tell(checker, &promise->place);
    }
}

static void show_progress(unsigned done, unsigned total) {
    bool is_terminal = isatty(STDERR_FILENO);
    if (total >= PROGRESS_FROM && (is_terminal || done % (total / 10) == 0))
        fprintf(stderr, "checked %u of %u pages%s", done, total, is_terminal ? "\r" : "\n");
}

static void check_set(Checker *checker, const char *folder) {
    Engine *engine = checker->engine;
    Arena work = arena_carve(&checker->notes, arena_share(&checker->notes, 10), "check");
    Settings settings = *checker->settings;
    Reader reader = engine_reader(engine, &engine->diagnostics);
    Playlist playlist = {0};
    set_files_read_settings(engine, &engine->diagnostics, checker->inside.wrapper, &settings);
    engine_use_options(engine, &settings.engine);
    playlist_load(&playlist, &reader);
    check_schedules(&settings, &playlist, slice_of(engine->set.root));
    playlist_close(&playlist);
    checker->page->setup.zoom = settings_zoom(&settings, checker->page->setup.viewport);
    if (settings.quarter_turns % 2)
        checker->page->setup.viewport =
            (Size){checker->page->setup.viewport.height, checker->page->setup.viewport.width};

    SetWalk walk;
    unsigned total = 0;
    for (set_walk_begin(&walk, &engine->set, folder, work); set_walk_next(&walk);)
        total += format_is(format_by_name(slice_of(walk.path)), KIND_DOCUMENT);
    for (set_walk_begin(&walk, &engine->set, folder, work); set_walk_next(&walk);) {
        Location location = location_of_file(slice_of(walk.path));
        const Format *format = format_by_name(slice_of(walk.path));
        if (format_is(format, KIND_PICTURE))
            check_drawing(engine, location.path);
        const Format *found = format_of_file(&reader, walk.path);
        if (found->kind == KIND_UNSHOWABLE)
            diagnostics_report(&engine->diagnostics, SEVERITY_REMARK, &(Source){.name = slice_of(walk.path)},
                               NULL, "it cannot be shown; %s", found->advice);
        if (!format_is(format, KIND_DOCUMENT) || found->refusal)
            continue;
        check_file(checker, &location);
        show_progress(checker->pages, total);
    }
    if (walk.hit_limit)
        diagnostics_report(&engine->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(folder)}, NULL,
                           "a set may have %d files, in folders %d deep", LIMIT_SET_FILES,
                           LIMIT_FOLDER_DEPTH);
}

int run_check(Engine *engine, const Settings *settings, const char *argument) {
    Checker checker = {.engine = engine,
                       .settings = settings,
                       .minds_style = true,
                       .said = {.arena = &checker.notes},
                       .anchors = {.arena = &checker.notes},
                       .last_promise = &checker.promises};
    Location location;
    FileInfo info;
    if (location_from_argument(&location, argument) && sticks_find_lone_zip(location.path, &checker.inside))
        argument = checker.inside.root;
    if (!document_prepare(engine, settings, argument, &checker.still, &location) ||
        !check_report_open(&checker.report, engine, settings->report))
        return EXIT_FAILURE;
    checker.page = still_page(&checker.still);
    checker.notes = arena_over(memory_reserve(NOTES_BYTES), NOTES_BYTES, "check", &checker.ledger);
    if (!checker.notes.base)
        return print_error("placard", "not enough memory");
    Diagnostics plain = engine->diagnostics;
    engine->diagnostics = (Diagnostics){tell, &checker, true};
    if (set_find(&engine->set, location.path, &info) == LOAD_OK && info.is_folder)
        check_set(&checker, location.path);
    else
        check_file(&checker, &location);
    check_promises(&checker);
    scripts_close(&checker.still.scripts);
    engine->diagnostics = plain;
    memory_release(checker.notes.base, NOTES_BYTES);
    printf("%u page%s checked: %s\n", checker.pages, checker.pages == 1 ? "" : "s",
           checker.errors || checker.warnings ? "see above" : "no faults found");
    if (checker.errors || checker.warnings)
        printf("%u error%s, %u warning%s\n", checker.errors, checker.errors == 1 ? "" : "s", checker.warnings,
               checker.warnings == 1 ? "" : "s");
    return check_report_close(&checker.report) && !checker.errors ? EXIT_SUCCESS : EXIT_FAILURE;
}
