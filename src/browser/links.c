/* What touching a link or a control does. */
#include "base/utf8.h"
#include "browser/browser.h"
#include "style/states.h"

/* The links of Placard's own pages, which documents may use too. */
static bool run_own_link(Browser *browser, const Location *location) {
    static const Key keys[] = {KEY_BACK, KEY_FORWARD, KEY_START, KEY_FOLDER};
    int index = slice_word_index(slice_of(location->path), "back forward home folder");
    char buffer[8];
    Writer character = writer_over(buffer, sizeof buffer);
    url_write_decoded(slice_of(location->query), &character);
    if (index == 0 && !history_can_go(&browser->history, -1))
        keys_press(browser, KEY_FOLDER);
    else if (index >= 0)
        keys_press(browser, keys[index]);
    else if (!strcmp(location->path, "key"))
        navigation_type(browser, slice_is(slice_of(location->query), "enter")
                                     ? '\n'
                                     : utf8_first(writer_text(&character)));
    else
        return navigation_open(browser, location, HISTORY_ADDS);
    return true;
}

/* `sheet` is a style sheet for the target, or empty. */
static bool follow(Browser *browser, Slice reference, Slice sheet) {
    const Location *current = &browser->page.location;
    const DocumentSet *set = &browser->engine->set;
    char base[LIMIT_URL_BYTES];
    FileInfo info;
    bool is_within_page = slice_starts_with(slice_trim(reference), "#");
    string_set(base, sizeof base,
               !location_is_document(current) ? slice_of(set->root)
               : is_within_page               ? slice_of(current->path)
                                              : page_base(&browser->page));
    if (base[0] == '/' && set_find(set, base, &info) == LOAD_OK && info.is_folder)
        path_join(base, sizeof base, slice_of(base), SLICE(""));
    Location location, sheet_location;
    LoadStatus status = set_aim(set, slice_of(base), reference, &location, &info);
    if (status == LOAD_TOO_LONG || (status == LOAD_OUTSIDE && location.scheme == SCHEME_OTHER))
        return navigation_refuse(browser, &location, status);
    if (location.scheme == SCHEME_OWN)
        return run_own_link(browser, &location);
    if (is_within_page) {
        memcpy(location.query, current->query, sizeof location.query);
        memcpy(location.sheet, current->sheet, sizeof location.sheet);
        memcpy(location.frames, current->frames, sizeof location.frames);
    }
    if (sheet.length && set_aim(set, slice_of(base), sheet, &sheet_location, &info) == LOAD_OK)
        string_set(location.sheet, sizeof location.sheet, slice_of(sheet_location.path));
    return navigation_open(browser, &location, HISTORY_ADDS);
}

bool links_follow(Browser *browser, Slice reference) {
    return follow(browser, reference, SLICE(""));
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

/* A link that stands in a frame, or leads into one. */
static void follow_with_frames(Browser *browser, const Link *link, const Frame *to) {
    Page *page = &browser->page;
    Location target, whole;
    LoadStatus status = set_aim(&browser->engine->set,
                                names_text(&page->tree.names, rules_frame(&page->rules, link->node)->url),
                                link->href, &target, &(FileInfo){0});
    if (status == LOAD_OK && target.scheme != SCHEME_WEB)
        status = page_locate(page, &target);
    NodeId element = to->owner && slice_is(names_text(&page->tree.names, to->url), target.path)
                         ? layout_find_target(&page->layout, to->document, slice_of(target.fragment))
                         : 0;
    if (target.scheme == SCHEME_OWN) {
        run_own_link(browser, &target);
    } else if (status != LOAD_OK || (to->owner && !page_send_frame(page, to, &target, &whole))) {
        navigation_refuse(browser, &target, status == LOAD_OK ? LOAD_TOO_LONG : status);
    } else if (element) {
        navigation_show_target(browser, element);
    } else {
        navigation_open(browser, to->owner ? &whole : &target, HISTORY_ADDS);
    }
}

void links_activate(Browser *browser, LinkId id, Point on_page) {
    Page *page = &browser->page;
    const Link *link = layout_link(&page->layout, id);
    if (link->kind == LINK_FOLD) {
        tree_node(&page->tree, link->node)->flags ^= NODE_TOGGLED;
        navigation_lay_out_again(browser);
        return;
    }
    if (link->kind == LINK_CONTROL) {
        Name tag = tree_html_tag(&page->tree, link->node);
        navigation_focus(browser, state_activate(&page->tree, link->node),
                         tag == NAME_input || tag == NAME_label || tag == NAME_summary ||
                             tag == NAME_details);
        return;
    }
    const Frame *frame = page_target_frame(page, link->node);
    if (frame->owner || tree_node(&page->tree, link->node)->frame) {
        follow_with_frames(browser, link, frame);
        return;
    }
    /* A copy, since following the link frees the page that holds it. */
    char buffer[LIMIT_URL_BYTES + 1];
    Writer reference = writer_over(buffer, sizeof buffer);
    writer_put(&reference, link->href);
    const Box *map = link->is_hotspot ? NULL : server_map_at(&page->layout, link, on_page);
    if (map) {
        reference.length = slice_find_byte(writer_text(&reference), '#');
        Rect picture = area_snapped(box_content_area(map));
        writer_format(&reference, "?%d,%d", (int)((float)(on_page.x - picture.x) / page->zoom),
                      (int)((float)(on_page.y - picture.y) / page->zoom));
    }
    follow(browser, writer_text(&reference), sheet_of_link(&page->tree, link->node));
}
