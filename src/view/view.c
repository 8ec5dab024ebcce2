#include "view/view.h"

#include "layout/restyle.h"
#include "page/pipeline.h"
#include "paint/backgrounds.h"
#include "paint/pixels.h"

enum { INDICATOR_STAYS = 700, INDICATOR_FADE_STEP = 50, INDICATOR_OPACITY = 200 };

static void fade_indicator(void *context) {
    View *view = context;
    view->wanted.indicator_opacity = int_max(0, view->wanted.indicator_opacity - INDICATOR_OPACITY / 5);
    if (view->wanted.indicator_opacity)
        timer_set(&view->indicator_timer, INDICATOR_FADE_STEP);
}

static void remove_notice(void *view) {
    view_notify(view, SLICE(""), NEVER);
}

static void remove_report(void *view) {
    view_report(view, SLICE(""), NEVER);
}

void view_start(View *view, Page *page, Loop *loop) {
    view->page = page;
    view->loop = loop;
    loop_add_timer(loop, &view->indicator_timer, fade_indicator, view);
    loop_add_timer(loop, &view->fade_timer, NULL, NULL);
    loop_add_timer(loop, &view->notice_timer, remove_notice, view);
    loop_add_timer(loop, &view->report_timer, remove_report, view);
}

static size_t bytes_of(const Bitmap *bitmap) {
    return (size_t)bitmap->width * (size_t)bitmap->height * sizeof(uint32_t);
}

void view_close(View *view) {
    view_end_fade(view);
    if (view->degrees)
        memory_release(view->upright.pixels, bytes_of(&view->upright));
    view->degrees = 0;
}

bool view_attach(View *view, Bitmap screen, int degrees) {
    view_close(view);
    view_invalidate(view);
    view->screen = view->upright = screen;
    view->shown.is_blank = false;
    if (!degrees)
        return true;
    Rect upright = rect_rotated(bitmap_rect(&screen), (Size){screen.width, screen.height}, degrees);
    uint32_t *pixels = memory_reserve(bytes_of(&screen));
    if (!pixels)
        return false;
    view->upright = (Bitmap){pixels, upright.width, upright.height, upright.width};
    view->degrees = degrees;
    return true;
}

static Size room_above(const View *view, int panel_height) {
    Size size = view_size(view);
    if (panel_height)
        return (Size){size.width, size.height - panel_height};
    return (Size){size.width, view->wanted.has_toolbar ? chrome_toolbar_rect(size).y : size.height};
}

Size view_viewport(const View *view) {
    return room_above(view, view->wanted.panel_height);
}

Size view_page_size(const View *view) {
    return room_above(view, view->panel_shrinks_page ? view->wanted.panel_height : 0);
}

Point view_upright_point(const View *view, Point on_screen) {
    Rect rect = rect_rotated((Rect){on_screen.x, on_screen.y, 1, 1},
                             (Size){view->screen.width, view->screen.height}, (360 - view->degrees) % 360);
    return (Point){rect.x, rect.y};
}

Point view_screen_point(const View *view, Point upright) {
    Rect rect = rect_rotated((Rect){upright.x, upright.y, 1, 1}, view_size(view), view->degrees);
    return (Point){rect.x, rect.y};
}

bool view_scroll_to(View *view, Point scroll) {
    Size page = view->page->list.size, viewport = view_viewport(view);
    Point before = view->wanted.scroll;
    view->wanted.scroll = (Point){int_clamp(scroll.x, 0, page.width - viewport.width),
                                  int_clamp(scroll.y, 0, page.height - viewport.height)};
    return view->wanted.scroll.x != before.x || view->wanted.scroll.y != before.y;
}

Rect view_visible_rect(const View *view) {
    Size size = view_viewport(view);
    return (Rect){view->wanted.scroll.x, view->wanted.scroll.y, size.width, size.height};
}

ItemCursor view_items(const View *view) {
    return display_list_cursor(&view->page->list, view_visible_rect(view), view->wanted.scroll);
}

Point view_page_point(const View *view, Point upright) {
    return (Point){upright.x + view->wanted.scroll.x, upright.y + view->wanted.scroll.y};
}

Painter view_painter(const View *view) {
    Painter painter = page_painter(view->page);
    painter.scroll = view->wanted.scroll;
    painter.pressed = view->wanted.pressed;
    painter.focused = view->wanted.focused;
    painter.highlight = view->wanted.highlight;
    return painter;
}

bool view_shows_picture(const View *view, PictureId picture) {
    ItemCursor cursor = view_items(view);
    for (const Item *item; !view->wanted.is_blank && (item = item_cursor_next(&cursor));)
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

void view_note_motion(View *view, Rect on_page) {
    damage_add(&view->moved, rect_intersection(on_page, view_visible_rect(view)));
}

void view_begin_fade(View *view) {
    if (view->is_bypassed || (view->fading.pixels && view->fade_ends_at == NEVER))
        return;
    view_end_fade(view);
    Size size = view_size(view);
    view->fading = (Bitmap){memory_reserve(bytes_of(&view->upright)), size.width, size.height, size.width};
    view->fade_ends_at = NEVER;
    view_invalidate(view);
}

void view_end_fade(View *view) {
    view->is_invalid |= view->fading.pixels != NULL;
    memory_release(view->fading.pixels, bytes_of(&view->fading));
    view->fading = (Bitmap){0};
    timer_stop(&view->fade_timer);
}

void view_note_plane(View *view, PlaneId plane, Point before) {
    if (!view->scrolled_plane)
        view->plane_was_at = before;
    view->is_invalid |= view->scrolled_plane && view->scrolled_plane != plane;
    view->scrolled_plane = plane;
}

void view_flash_indicator(View *view) {
    view->wanted.indicator_opacity = INDICATOR_OPACITY;
    timer_set(&view->indicator_timer, INDICATOR_STAYS);
}

void view_hide_indicator(View *view) {
    view->wanted.indicator_opacity = 0;
    timer_stop(&view->indicator_timer);
}

void view_notify(View *view, Slice text, int64_t duration) {
    string_set(view->wanted.notice, sizeof view->wanted.notice, text.length ? text : slice_of(view->report));
    view->wanted.code[0] = '\0';
    view->wanted.notice_below = (Rect){0};
    timer_set(&view->notice_timer, duration);
}

void view_report(View *view, Slice text, int64_t duration) {
    bool has_other_notice = strcmp(view->wanted.notice, view->report) != 0;
    string_set(view->report, sizeof view->report, text);
    timer_set(&view->report_timer, duration);
    if (!has_other_notice)
        view_notify(view, SLICE(""), NEVER);
}

static bool shows_badge(const View *view, Badge badge) {
    /* A margin that sticks out is not worth pointing at. */
    enum { LEAST_MORE = 16 };
    const Sight *sight = &view->wanted;
    switch (badge) {
    case BADGE_BACK:
        return !sight->has_toolbar && view->buttons >> BUTTON_BACK & 1 &&
               sight->buttons[BUTTON_BACK] != LOOK_DISABLED;
    case BADGE_MORE:
        return sight->slides != SLIDES_PLAY && !sight->panel_height && !sight->scroll.y &&
               !page_is_picture(view->page) &&
               view->page->list.size.height > view_viewport(view).height + LEAST_MORE;
    default: return sight->slides == SLIDES_PAUSED;
    }
}

Rect view_badge_rect(const View *view, Badge badge) {
    return view->buttons && shows_badge(view, badge) ? chrome_badge_rect(view_viewport(view), badge)
                                                     : (Rect){0};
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
    Sight *sight = &view->wanted;
    Link link = *POOL_AT(&page->layout.links, Link, sight->pressed),
         focused = *POOL_AT(&page->layout.links, Link, sight->focused);
    page->cascade.matcher.pressed = pressed;
    page->motion.is_changed = true;
    page_lay_out(page, EXTENT_WHOLE);
    sight->pressed = link_again(&page->layout, sight->pressed, link);
    sight->focused = link_again(&page->layout, sight->focused, focused);
    sight->highlight = (Slice){0};
    view_scroll_to(view, sight->scroll);
    view_invalidate(view);
}

LinkId view_press(View *view, LinkId link, BoxId touched) {
    Sight *sight = &view->wanted;
    Layout *layout = &view->page->layout;
    if (view->page->cascade.matcher.pressed && view->page->is_ready)
        lay_out_pressed(view, 0);
    LinkId released = sight->pressed;
    NodeId node = touched ? layout_box(layout, touched)->node : 0;
    bool reshapes = node && restyle_press_reshapes(layout, node);
    touched = reshapes ? 0 : touched;
    if (sight->touched != touched) {
        restyle_pressed(layout, sight->touched, false);
        restyle_pressed(layout, touched, true);
    }
    sight->pressed = link;
    sight->touched = touched;
    if (reshapes)
        lay_out_pressed(view, node);
    return released;
}
