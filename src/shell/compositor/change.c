#include "shell/compositor/change.h"

#include "document/page/pipeline.h"
#include "document/page/refill.h"
#include "graphics/paint/painter.h"
#include "shell/compositor/controls.h"

/* What is under way in a document that is about to be built anew. */
typedef struct {
    KeptMotion motion;
    int64_t marquees_started_at;
    size_t picture_count;
    struct {
        uint64_t key;
        uint32_t frame;
    } pictures[LIMIT_ANIMATIONS];
} Running;

static void keep_running(Page *page, Running *running) {
    motion_keep(&page->layout, &running->motion);
    page->motion.kept = &running->motion;
    running->marquees_started_at = page->motion.marquees_started_at;
    running->picture_count = page->pictures.animation_count;
    for (size_t i = 0; i < running->picture_count; i++) {
        const PageFile *file = page_file(&page->files, page->pictures.animations[i].id);
        running->pictures[i].key = page_file_key(file);
        running->pictures[i].frame = file->frame;
    }
}

static void resume_running(Page *page, const Running *running) {
    page->motion.kept = NULL;
    page->motion.marquees_started_at = running->marquees_started_at;
    for (uint32_t id = 1; running->picture_count && id <= page->files.records.count; id++)
        for (size_t i = 0; i < running->picture_count; i++)
            if (page_file_key(page_file(&page->files, id)) == running->pictures[i].key)
                page_file(&page->files, id)->frame = running->pictures[i].frame;
}

/* What it has noted by the numbers of the old boxes would mean nothing among the new ones. */
static bool is_settled(const View *view) {
    const ViewState *shown = &view->shown, *wanted = &view->wanted;
    return !view->scrolled_plane && shown->focused == wanted->focused && shown->pressed == wanted->pressed &&
           shown->touched == wanted->touched && !shown->highlight.data &&
           !page_marks(view->page)->changed.first && shown->scroll.x == wanted->scroll.x &&
           shown->scroll.y == wanted->scroll.y;
}

static NodeId node_of_link(const Layout *layout, LinkId link) {
    return link ? layout_link(layout, link)->node : 0;
}

/* A link's ring and its tint are not among the items that are compared. */
static void note_marked_links(View *view) {
    ItemCursor cursor = view_items(view);
    for (const Item *item;
         (view->wanted.pressed || view->wanted.focused) && (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK &&
            (item->detail == view->wanted.pressed || item->detail == view->wanted.focused))
            view_note_motion(view, cursor.clip);
}

void view_begin_edits(View *view, ViewChange *change) {
    Page *page = view->page;
    const Layout *layout = &page->layout;
    const ViewState *state = &view->wanted;
    if (layout->is_partial)
        page_lay_out(page, EXTENT_WHOLE);
    *change = (ViewChange){view,
                           {.page = page},
                           .was_invalid = view->is_invalid,
                           .was_settled = is_settled(view),
                           .pressed = node_of_link(layout, state->pressed),
                           .touched = state->touched ? layout_box(layout, state->touched)->node
                                                     : page->cascade.matcher.pressed,
                           .focused = node_of_link(layout, state->focused)};
    page->engine->now = loop_unix_time(view->all->loop);
    snapshot_take(&change->before, view);
    note_marked_links(view);
    view_leave_layout(view);
}

static BoxId box_of_node(const Layout *layout, NodeId node) {
    for (BoxId id = 1; node && id < layout->boxes.count; id++)
        if (layout_box(layout, id)->node == node)
            return id;
    return 0;
}

static void finish(ViewChange *change) {
    View *view = change->view;
    const Layout *layout = &view->page->layout;
    bool has_moved = view_scroll_to(view, view->wanted.scroll);
    /* These go by numbers that a new reading gives out anew. */
    if (!change->is_rebuilt) {
        view->wanted.focused = change->focused ? control_link(layout, change->focused) : 0;
        view_press(view, change->pressed ? control_link(layout, change->pressed) : 0,
                   box_of_node(layout, change->touched));
    }
    view_enter_layout(view);
    note_marked_links(view);
    view->is_invalid = change->was_invalid || !change->was_settled || has_moved ||
                       (change->is_rebuilt && view->changed_picture_count);
    view->scrolled_plane = 0;
    view->shown.pressed = view->wanted.pressed;
    view->shown.touched = view->wanted.touched;
    view->shown.focused = view->wanted.focused;
    snapshot_compare(&change->before, view);
    /* Pictures that are not repainted must go on coming and moving all the same. */
    Painter painter = view_painter(view);
    painter_ask_for_pictures(&painter, view_visible_rect(view));
}

static bool load_again(Page *page) {
    page_save_changes(page);
    return page_load(page, &page->location, EXTENT_WHOLE);
}

static bool build_anew(ViewChange *change, bool (*build)(Page *page)) {
    Page *page = change->view->page;
    Running running;
    keep_running(page, &running);
    bool is_shown = build(page);
    resume_running(page, &running);
    change->is_rebuilt = true;
    return is_shown;
}

void view_end_edits(ViewChange *change) {
    if (!edits_apply(&change->edits))
        build_anew(change, page_rebuild);
    finish(change);
}

/* What the visitor has changed was saved before the edits, which may have moved it. */
static bool load_after_edits(Page *page) {
    return page_load(page, &page->location, EXTENT_WHOLE);
}

bool view_refill(View *view) {
    ViewChange change;
    view_begin_edits(view, &change);
    page_save_changes(view->page);
    bool is_shown = page_refill(view->page) || build_anew(&change, load_after_edits);
    finish(&change);
    return is_shown;
}

bool view_reload(View *view) {
    ViewChange change;
    view_begin_edits(view, &change);
    bool is_shown = build_anew(&change, load_again);
    finish(&change);
    return is_shown;
}

bool view_renew(View *view) {
    Page *page = view->page;
    Staleness staleness = page_files_staleness(&page->files);
    if (staleness == STALE_DATA && page->data.templates)
        return view_refill(view);
    if (!page->tree.is_scripted || page_files_have_new_program(&page->files) ||
        (staleness & STALE_DATA && page->data.templates))
        return view_reload(view);
    ViewChange change;
    view_begin_edits(view, &change);
    bool is_shown = build_anew(&change, page_rebuild);
    finish(&change);
    return is_shown;
}

bool view_rewrite(View *view, Slice html) {
    ViewChange change;
    view_begin_edits(view, &change);
    bool is_done = page_rewrite(view->page, html);
    if (is_done)
        finish(&change);
    else
        snapshot_drop(&change.before);
    return is_done;
}

bool view_turn_lists(View *view, bool wraps) {
    Page *page = view->page;
    if (!page->data.templates || !lists_turn(&page->data.lists, wraps, loop_unix_time(view->all->loop)))
        return false;
    page->data.due = 0;
    return true;
}
