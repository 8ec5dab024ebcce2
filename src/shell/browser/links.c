#include "shell/browser/links.h"

#include "base/utf8.h"
#include "document/page/frames.h"
#include "document/page/locate.h"
#include "engine/layout/layout.h"
#include "shell/browser/fragment.h"
#include "shell/compositor/change.h"

/* The links of Placard's own pages, which documents may use too. */
static bool run_own_link(Session *session, const Location *location) {
    Slice word = slice_of(location->path);
    /* An error page's Back must lead somewhere even when it is the first page. */
    bool has_no_way_back = !history_can_go(&session->navigation.history, -1);
    if (slice_is(word, "back") && has_no_way_back && page_viewing(session_page(session))->turns)
        session->turn(session->owner, -1);
    else if (slice_is(word, "folder") || (slice_is(word, "back") && has_no_way_back))
        session_open_folder(session);
    else if (slice_is(word, "back"))
        session_go(session, -1);
    else if (slice_is(word, "forward"))
        session_go(session, 1);
    else if (slice_is(word, "home"))
        session_open(session, &session->home, HISTORY_ADDS);
    else if (slice_is(word, "next") || slice_is(word, "previous"))
        session->turn(session->owner, slice_is(word, "next") ? 1 : -1);
    else if (slice_is(word, "forget"))
        callback_run(session->forget);
    else if (slice_is(word, "turn"))
        view_turn_lists(&session_stage(session)->view, true);
    else
        return session_open(session, location, HISTORY_ADDS);
    return true;
}

/* What a reference in the document or folder at `path` starts from. */
static void find_base_at(const DocumentSet *set, Slice path, char base[LIMIT_URL_BYTES]) {
    FileInfo info;
    string_set(base, LIMIT_URL_BYTES, path);
    if (base[0] == '/' && set_find(set, base, &info) == LOAD_OK && info.is_folder)
        path_join(base, LIMIT_URL_BYTES, slice_of(base), SLICE(""));
}

static void find_base(const Page *page, bool is_within_page, char base[LIMIT_URL_BYTES]) {
    const DocumentSet *set = &page->engine->set;
    Slice from = is_within_page ? slice_of(page->location.path) : page_base(page);
    find_base_at(set, location_is_document(&page->location) ? from : slice_of(set->root), base);
}

/* Any other failure is for the error page of that location to tell. */
static bool leads_nowhere(const Location *target, LoadStatus status) {
    return status == LOAD_TOO_LONG || (status == LOAD_OUTSIDE && target->scheme == SCHEME_OTHER);
}

/* `sheet` is a style sheet for the target, or empty. */
static bool follow(Session *session, Slice reference, Slice sheet) {
    const Page *page = session_page(session);
    const Location *current = &page->location;
    const DocumentSet *set = &page->engine->set;
    char base[LIMIT_URL_BYTES];
    FileInfo info;
    bool is_within_page = slice_starts_with(slice_trim(reference), "#");
    find_base(page, is_within_page, base);
    Location location, sheet_location;
    LoadStatus status = set_aim(set, slice_of(base), reference, &location, &info);
    if (leads_nowhere(&location, status))
        return navigation_refuse(&session->navigation, &location, status);
    if (location.scheme == SCHEME_OWN)
        return run_own_link(session, &location);
    if (is_within_page) {
        memcpy(location.query, current->query, sizeof location.query);
        memcpy(location.sheet, current->sheet, sizeof location.sheet);
        memcpy(location.frames, current->frames, sizeof location.frames);
    }
    if (sheet.length && set_aim(set, slice_of(base), sheet, &sheet_location, &info) == LOAD_OK)
        string_set(location.sheet, sizeof location.sheet, slice_of(sheet_location.path));
    return session_open(session, &location, HISTORY_ADDS);
}

bool links_follow(Session *session, Slice reference) {
    return follow(session, reference, SLICE(""));
}

bool links_follow_from_home(Session *session, Slice reference) {
    const Page *page = session_page(session);
    char base[LIMIT_URL_BYTES];
    Location target;
    if (slice_starts_with(reference, "#"))
        return links_follow(session, reference);
    find_base_at(&page->engine->set, slice_of(session->home.path), base);
    LoadStatus status = set_aim(&page->engine->set, slice_of(base), reference, &target, &(FileInfo){0});
    if (leads_nowhere(&target, status))
        return navigation_refuse(&session->navigation, &target, status);
    /* A single document has no set around it, but that is no reason to show the whole machine. */
    DocumentSet confined = set_confined(&page->engine->set);
    if (target.scheme == SCHEME_FILE && set_find(&confined, target.path, &(FileInfo){0}) == LOAD_OUTSIDE)
        return navigation_refuse(&session->navigation, &target, LOAD_OUTSIDE);
    if (status == LOAD_MISSING && page->engine->set.is_confined)
        return links_follow(session, reference);
    /* A recording goes back when it ends, and should not find the one that it has interrupted there. */
    if (target.scheme != SCHEME_OWN && page_viewer(page)->plays &&
        history_can_go(&session->navigation.history, -1))
        return session_open(session, &target, HISTORY_REPLACES);
    return links_open(session, &target);
}

LoadStatus links_aim(const Session *session, NodeId element, Slice reference, Location *target) {
    Page *page = session_page(session);
    char base[LIMIT_URL_BYTES];
    find_base(page, reference.length && strchr("#?", reference.data[0]), base);
    if (tree_node(&page->tree, element)->frame)
        string_set(base, sizeof base, names_text(&page->tree.names, rules_frame(&page->rules, element)->url));
    LoadStatus status = set_aim(&page->engine->set, slice_of(base), reference, target, &(FileInfo){0});
    return status == LOAD_TOO_LONG || target->scheme == SCHEME_OTHER ? status : LOAD_OK;
}

bool links_open(Session *session, const Location *target) {
    return target->scheme == SCHEME_OWN ? run_own_link(session, target)
                                        : session_open(session, target, HISTORY_ADDS);
}

/* The proposal's <A STYLE="doc.sty">. A style attribute that holds CSS has a colon. */
static Slice sheet_of_link(const Tree *tree, NodeId element) {
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        if (slice_is(names_text(&tree->names, attribute->name), "style") &&
            slice_find_byte(attribute_value(attribute), ':') == attribute->length)
            return attribute_value(attribute);
    }
    return SLICE("");
}

/* The picture under `point` in a link that asks for coordinates, or NULL. */
static const Box *server_map_at(const Layout *layout, const Link *link, Point point) {
    const Box *scope = layout_box(layout, link->box);
    for (const Box *box = scope; box; box = box_following(layout, box, scope))
        if (box->kind == BOX_PICTURE && box_style(layout, box)->server_map &&
            rect_contains(area_snapped(box->area), point))
            return box;
    return NULL;
}

/* 0 unless the frame already shows the target's document. */
static NodeId find_in_frame(const Page *page, const Frame *frame, const Location *target) {
    if (!slice_is(names_text(&page->tree.names, frame->url), target->path))
        return 0;
    return layout_find_target(&page->layout, frame->document, slice_of(target->fragment));
}

static void open_in_frame(Session *session, const Frame *frame, const Location *target) {
    Page *page = session_page(session);
    NodeId element = find_in_frame(page, frame, target);
    Location whole;
    if (element)
        fragment_show_in_frame(session_stage(session), element);
    else if (frames_send(page, frame, target, &whole))
        session_open(session, &whole, HISTORY_ADDS);
    else
        navigation_refuse(&session->navigation, target, LOAD_TOO_LONG);
}

/* `status` is what aiming at the target has given. */
static void follow_into(Session *session, const Frame *to, Location *target, LoadStatus status) {
    if (status == LOAD_OK && target->scheme != SCHEME_WEB)
        status = page_locate(session_page(session), target);
    if (target->scheme == SCHEME_OWN)
        run_own_link(session, target);
    else if (status != LOAD_OK)
        navigation_refuse(&session->navigation, target, status);
    else if (to->owner)
        open_in_frame(session, to, target);
    else
        session_open(session, target, HISTORY_ADDS);
}

/* A link that stands in a frame, or leads into one. */
static void follow_with_frames(Session *session, const Link *link, const Frame *to) {
    Page *page = session_page(session);
    Slice base = names_text(&page->tree.names, rules_frame(&page->rules, link->node)->url);
    Location target;
    LoadStatus status = set_aim(&page->engine->set, base, link->href, &target, &(FileInfo){0});
    follow_into(session, to, &target, status);
}

bool links_leave_zone(Session *session, const View *zone, LinkId id) {
    Page *page = session_page(session);
    const Page *slide = zone->page;
    const Link *link = layout_link(&slide->layout, id);
    Slice name = tree_attribute(&slide->tree, link->node, NAME_target);
    Location target = slide->location;
    while (view_host(zone)->level == LEVEL_IN_ZONE)
        zone = view_host(zone);
    const Frame *frame =
        frames_find(page, page->pictures.zones.list[zone->page->pictures.place_in_host - ZONE_BIT].owner);
    if (link->kind != LINK_URL) {
        open_in_frame(session, frame, &target);
        return true;
    }
    LoadStatus status = set_aim(&page->engine->set, page_base(slide), link->href, &target, &(FileInfo){0});
    follow_into(session, frames_named(page, frame, name), &target, status);
    return false;
}

void links_activate(Session *session, LinkId id, Point on_page) {
    Page *page = session_page(session);
    const Link *link = layout_link(&page->layout, id);
    if (link->kind == LINK_FOLD) {
        marks_toggle(page_marks(page), link->node);
        stage_apply_changes(session_stage(session));
        return;
    }
    const Frame *frame = frames_target_of(page, link->node);
    if (frame->owner || tree_node(&page->tree, link->node)->frame) {
        follow_with_frames(session, link, frame);
        return;
    }
    /* A copy, since following the link frees the page that holds it. */
    char buffer[LIMIT_URL_BYTES + 1];
    Writer reference = writer_over(buffer, sizeof buffer);
    writer_put(&reference, link->href);
    const Box *map = link->hotspot ? NULL : server_map_at(&page->layout, link, on_page);
    if (map) {
        reference.length = slice_find_byte(writer_text(&reference), '#');
        Rect picture = area_snapped(box_content_area(map));
        writer_format(&reference, "?%d,%d", (int)((float)(on_page.x - picture.x) / page->setup.zoom),
                      (int)((float)(on_page.y - picture.y) / page->setup.zoom));
    }
    follow(session, writer_text(&reference), sheet_of_link(&page->tree, link->node));
}
