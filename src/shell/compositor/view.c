/* Views form one list from back to front. The first half finds them and their places, and the second notes
 * what has changed in one. */
#include "shell/compositor/view.h"

#include "document/page/pipeline.h"
#include "engine/scene/hit_test.h"
#include "engine/scene/restyle.h"
#include "graphics/paint/backgrounds.h"
#include "graphics/paint/painter.h"

int finger_size(Size screen) {
    return int_clamp(int_min(screen.width, screen.height) / 12, 44, 120);
}

bool view_open(View *view, Views *all, Page *page, Level level) {
    if (!page)
        return false;
    View **link = &all->first;
    while (*link && (*link)->level <= level)
        link = &(*link)->next;
    *view = (View){all, *link, page, level, .is_invalid = true, .layer_key = ++all->engine->serial};
    *link = view;
    return true;
}

void view_close(View *view) {
    if (!view->page)
        return;
    View **link = &view->all->first;
    while (*link != view)
        link = &(*link)->next;
    *link = view->next;
    if (view->level > LEVEL_PAGE)
        damage_add(&view->all->vacated, view->shown.place);
    page_close(view->page);
    view->page = NULL;
}

View *views_find(const Views *all, Level level) {
    View *found = NULL;
    FOR_EACH_VIEW(all, view)
        if (view->level == level)
            found = view;
    return found;
}

View *views_at(const Views *all, Point upright) {
    View *found = NULL;
    FOR_EACH_VIEW(all, view)
        if ((view->level == LEVEL_PAGE || view->level >= LEVEL_BUTTON) &&
            rect_contains(view->wanted.place, upright))
            found = view;
    return found;
}

View *view_host(const View *view) {
    for (View *host = view->all->first; host && view->level == LEVEL_IN_ZONE; host = host->next)
        if (host->page == view->page->host)
            return host;
    return NULL;
}

const View *view_root(const View *view) {
    for (const View *host; (host = view_host(view));)
        view = host;
    return view;
}

bool view_is_seen(const View *view) {
    for (const View *host; (host = view_host(view)); view = host)
        if (!view_shows_picture(host, view->page->pictures.place_in_host))
            return false;
    return view->level >= LEVEL_PAGE && (!view->all->is_blank || view->level == LEVEL_ALERT);
}

static View *guest_of(const View *host, PictureId picture) {
    FOR_EACH_VIEW(host->all, view)
        if (view->level == LEVEL_IN_ZONE && view->page->host == host->page &&
            view->page->pictures.place_in_host == picture)
            return view;
    return NULL;
}

View *view_zone_at(const View *view, Point on_page) {
    const Page *page = view->page;
    const Item *item =
        page->pictures.zones.count ? hit_test_item(&page->list, on_page, view->wanted.scroll) : NULL;
    bool is_picture = item && item->kind == ITEM_PICTURE;
    return is_picture ? guest_of(view, layout_box(&page->layout, item->box)->metrics->picture.id) : NULL;
}

/* On the page. */
static Rect place_of_picture(const View *view, PictureId picture) {
    const DisplayList *list = &view->page->list;
    for (uint32_t i = 0; i < list->items.count; i++)
        if (item_shows_picture(list->layout, display_item(list, i), picture))
            return display_item_place(list, display_item(list, i), view->wanted.scroll);
    return (Rect){0};
}

Point view_corner(const View *view) {
    Point corner = {0};
    for (const View *host; (host = view_host(view)); view = host) {
        Rect zone = place_of_picture(host, view->page->pictures.place_in_host);
        corner =
            (Point){corner.x + zone.x - host->wanted.scroll.x, corner.y + zone.y - host->wanted.scroll.y};
    }
    return (Point){corner.x + view->wanted.place.x, corner.y + view->wanted.place.y};
}

bool view_scroll_to(View *view, Point scroll) {
    Size page = view->page->list.size, viewport = view_viewport(view);
    Point before = view->wanted.scroll;
    view->wanted.scroll = (Point){int_clamp(scroll.x, 0, page.width - viewport.width),
                                  int_clamp(scroll.y, 0, page.height - viewport.height)};
    return view->wanted.scroll.x != before.x || view->wanted.scroll.y != before.y;
}

Rect view_visible_rect(const View *view) {
    if (view->window.width)
        return rect_moved(view->window, view->wanted.scroll.x, view->wanted.scroll.y);
    Size size = view_viewport(view);
    return (Rect){view->wanted.scroll.x, view->wanted.scroll.y, size.width, size.height};
}

ItemCursor view_items(const View *view) {
    return display_list_cursor(&view->page->list, view_visible_rect(view), view->wanted.scroll);
}

Point view_page_point(const View *view, Point point) {
    return (Point){point.x + view->wanted.scroll.x, point.y + view->wanted.scroll.y};
}

static void paint_zone(const Painter *host, PictureId picture, const Canvas *canvas) {
    const View *view = guest_of(host->zone_context, picture);
    if (!view)
        return;
    Painter painter = view_painter(view);
    /* The canvas may be one of the host's layers, which a new one could push out of the cache. */
    if (host->effect || !host->layers)
        painter.layers = NULL;
    Canvas on_page = canvas_shifted(canvas, view->wanted.scroll);
    painter_paint(&painter, &on_page);
}

bool view_has_new_content(const View *view) {
    const ViewState *before = &view->shown, *now = &view->wanted;
    return view->is_invalid || view->changed_picture_count || view->scrolled_plane ||
           page_marks(view->page)->changed.first || before->touched != now->touched ||
           before->pressed != now->pressed || before->focused != now->focused ||
           before->highlight.data != now->highlight.data;
}

Painter view_painter(const View *view) {
    const ViewState *state = &view->wanted;
    bool is_as_it_was = !view_has_new_content(view);
    Painter painter = page_painter(view->page);
    painter.zone = paint_zone;
    painter.zone_context = view;
    painter.scroll = state->scroll;
    /* Placard's own documents say for themselves how a pressed link looks. */
    painter.pressed = view->level > LEVEL_PAGE ? 0 : state->pressed;
    painter.focused = state->focused;
    painter.highlight = state->highlight;
    painter.layers = view->level == LEVEL_HIDDEN ? NULL : &view->all->engine->pictures.cache;
    painter.layer_key = view->layer_key;
    painter.in_use_since = view->all->cache_clock + 1;
    painter.is_scrolling =
        is_as_it_was && (state->scroll.x != view->shown.scroll.x || state->scroll.y != view->shown.scroll.y);
    painter.is_moving = is_as_it_was && view->moved.count;
    return painter;
}

bool view_shows_picture(const View *view, PictureId picture) {
    ItemCursor cursor = view_items(view);
    for (const Item *item; !view->all->is_blank && (item = item_cursor_next(&cursor));)
        if (item_shows_picture(&view->page->layout, item, picture))
            return true;
    return false;
}

void view_note_picture(View *view, PictureId picture) {
    if (view->changed_picture_count == COUNT_OF(view->changed_pictures))
        view->is_invalid = true;
    else
        view->changed_pictures[view->changed_picture_count++] = picture;
}

void view_note_part(View *view, PictureId picture, Rect part) {
    const DisplayList *list = &view->page->list;
    /* A layer may hold the old pixels, and an effect may spread the new ones. But in a picture of a whole
     * long page, all of one may be more than the cache holds. */
    bool is_screenful = view_viewport(view).height <= view->page->setup.viewport.height;
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (!item_shows_picture(list->layout, item, picture))
            continue;
        if ((item->effect || list->has_backdrop_filter) && is_screenful) {
            view_note_picture(view, picture);
            return;
        }
        Rect box = area_snapped(box_content_area(layout_box(list->layout, item->box)));
        view_note_motion(view, rect_intersection(cursor.clip, rect_moved(part, box.x + cursor.view.offset.x,
                                                                         box.y + cursor.view.offset.y)));
    }
}

void view_note_motion(View *view, Rect on_page) {
    damage_add(&view->moved, rect_intersection(on_page, view_visible_rect(view)));
}

void view_note_plane(View *view, PlaneId plane, Point before) {
    if (!view->scrolled_plane)
        view->plane_was_at = before;
    view->is_invalid |= view->scrolled_plane && view->scrolled_plane != plane;
    view->scrolled_plane = plane;
}

/* A layout numbers the links anew. */
static LinkId link_again(const Layout *layout, LinkId id, Link link) {
    if (!id || (id < layout->links.count && layout_link(layout, id)->node == link.node))
        return id;
    for (id = 1; id < layout->links.count; id++)
        if (layout_link(layout, id)->node == link.node)
            return id;
    return 0;
}

static void lay_out_pressed(View *view, NodeId pressed) {
    Page *page = view->page;
    ViewState *state = &view->wanted;
    Link link = *POOL_AT(&page->layout.links, Link, state->pressed),
         focused = *POOL_AT(&page->layout.links, Link, state->focused);
    page->cascade.matcher.pressed = pressed;
    page->motion.is_changed = true;
    page_lay_out(page, EXTENT_WHOLE);
    state->pressed = link_again(&page->layout, state->pressed, link);
    state->focused = link_again(&page->layout, state->focused, focused);
    state->highlight = (Slice){0};
    view_scroll_to(view, state->scroll);
    view_invalidate(view);
}

LinkId view_press(View *view, LinkId link, BoxId touched) {
    ViewState *state = &view->wanted;
    Layout *layout = &view->page->layout;
    if (view->page->cascade.matcher.pressed && view->page->is_ready)
        lay_out_pressed(view, 0);
    LinkId released = state->pressed;
    NodeId node = touched ? layout_box(layout, touched)->node : 0;
    bool reshapes = node && restyle_press_reshapes(layout, node);
    touched = reshapes ? 0 : touched;
    if (state->touched != touched) {
        restyle_pressed(layout, state->touched, false);
        restyle_pressed(layout, touched, true);
    }
    state->pressed = link;
    state->touched = touched;
    if (reshapes)
        lay_out_pressed(view, node);
    return released;
}

void view_leave_layout(View *view) {
    view_press(view, 0, 0);
    view->wanted.focused = 0;
    view->wanted.highlight = (Slice){0};
    view_invalidate(view);
}

/* Links are numbered anew by each layout. */
void view_enter_layout(View *view) {
    const Layout *layout = &view->page->layout;
    const Attention *attention = &page_marks(view->page)->now;
    for (LinkId id = 1; attention->is_focus_visible && !view->wanted.focused && id < layout->links.count;
         id++)
        if (layout_link(layout, id)->node == attention->focused)
            view->wanted.focused = id;
}
