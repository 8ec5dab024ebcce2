#include "view/repaint.h"

#include "layout/restyle.h"
#include "paint/backgrounds.h"
#include "paint/cover.h"
#include "paint/pixels.h"
#include "view/alert.h"
#include "view/inner_scroll.h"

/* One frame's work. */
typedef struct {
    View *view;
    Rect viewport, indicator, notice;
    Point notice_shift; /* from its usual place */
    unsigned badges;
    Bitmap target;
    Point moved;   /* how far the pixels on screen were moved */
    bool is_inner; /* those of an inner area, and not the page's */
    Rect shifted;  /* where */
    Rect still;    /* but for these */
    Damage damage;
} Repaint;

static void damage_viewport(Repaint *repaint, Rect rect) {
    damage_add(&repaint->damage, rect_intersection(rect, repaint->viewport));
}

/* Something that does not scroll has been dragged along with the pixels, and must be put back. */
static void damage_unmoved(Repaint *repaint, Rect before, Rect now) {
    damage_viewport(repaint, rect_moved(before, repaint->moved.x, repaint->moved.y));
    if (!rect_is_empty(repaint->still) || repaint->is_inner)
        damage_viewport(repaint, before);
    damage_viewport(repaint, now);
}

static void damage_on_page(Repaint *repaint, Rect rect) {
    damage_viewport(repaint,
                    rect_moved(rect, -repaint->view->wanted.scroll.x, -repaint->view->wanted.scroll.y));
}

/* The items seen at `scroll` that lie elsewhere on the page at `other`. */
static void damage_unscrolled(Repaint *repaint, Rect area, Point scroll, Point other) {
    const View *view = repaint->view;
    const DisplayList *list = &view->page->list;
    ItemCursor cursor = display_unscrolled_cursor(list, rect_moved(area, scroll.x, scroll.y), scroll);
    PlaneId plane = 0;
    Point offset = {0};
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->plane != plane)
            offset = display_plane_view(list, plane = item->plane, other).offset;
        bool shows = item->kind < ITEM_LINK ||
                     (item->kind == ITEM_LINK && (view->shown.pressed || view->shown.focused));
        if (shows &&
            (item->has_fixed_picture || offset.x != cursor.view.offset.x || offset.y != cursor.view.offset.y))
            damage_on_page(repaint, cursor.clip);
    }
}

static void scroll_area(Repaint *repaint, Rect area) {
    View *view = repaint->view;
    Rect kept = rect_intersection(area, rect_moved(area, repaint->moved.x, repaint->moved.y));
    if (rect_is_empty(kept)) {
        damage_viewport(repaint, area);
        return;
    }
    damage_viewport(repaint, (Rect){area.x, repaint->moved.y > 0 ? area.y : rect_bottom(kept), area.width,
                                    area.height - kept.height});
    damage_viewport(repaint, (Rect){repaint->moved.x > 0 ? area.x : rect_right(kept), kept.y,
                                    area.width - kept.width, kept.height});
    if (view->page->list.has_unscrolled && !repaint->is_inner) {
        damage_unscrolled(repaint, area, view->shown.scroll, view->wanted.scroll);
        damage_unscrolled(repaint, area, view->wanted.scroll, view->shown.scroll);
    }
    for (int i = 0; i < repaint->damage.count; i++)
        if (rect_equal(rect_intersection(repaint->damage.rects[i], area), area))
            return;
    pixels_move(&repaint->target, area, repaint->moved.x, repaint->moved.y);
}

static void scroll_pixels(Repaint *repaint) {
    const View *view = repaint->view;
    StillBar still = {0};
    /* Marks on links are painted last, even over a bar. */
    bool has_changed = view->scrolled_plane || page_marks(view->page)->changed.first;
    if (view->page->list.has_unscrolled && !view->shown.pressed && !view->shown.focused && !has_changed)
        still = cover_find_still_bar(&view->page->list, repaint->viewport, view->shown.scroll,
                                     view->wanted.scroll);
    for (size_t i = 0; i < COUNT_OF(still.corners); i++)
        damage_viewport(repaint, still.corners[i]);
    Rect whole = repaint->viewport, bar = repaint->still = still.rect;
    if (bar.height == whole.height) {
        scroll_area(repaint, (Rect){0, 0, bar.x, whole.height});
        scroll_area(repaint, rect_from_edges(rect_right(bar), 0, whole.width, whole.height));
    } else {
        scroll_area(repaint, (Rect){0, 0, whole.width, bar.y});
        scroll_area(repaint, rect_from_edges(0, rect_bottom(bar), whole.width, whole.height));
    }
}

/* Returns false if the area must be repainted instead. */
static bool scroll_inner_pixels(Repaint *repaint) {
    const View *view = repaint->view;
    Point page = view->wanted.scroll, now = plane_at(&view->page->list.planes, view->scrolled_plane)->scroll;
    bool is_all = !view->moved.count && !view->shown.pressed && !view->shown.focused &&
                  !view->shown.touched && !page_marks(view->page)->changed.first;
    Damage stays = {0};
    Rect area = is_all ? inner_scroll_find(view, &stays) : (Rect){0};
    if (rect_is_empty(area))
        return false;
    repaint->is_inner = true;
    repaint->moved = (Point){view->plane_was_at.x - now.x, view->plane_was_at.y - now.y};
    repaint->shifted = rect_moved(area, -page.x, -page.y);
    scroll_area(repaint, repaint->shifted);
    for (int i = 0; i < stays.count; i++) {
        Rect rect = rect_moved(stays.rects[i], -page.x, -page.y);
        damage_unmoved(repaint, rect, rect);
    }
    return true;
}

static void damage_link(Repaint *repaint, LinkId link) {
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; link && (item = item_cursor_next(&cursor));)
        if (item->kind == ITEM_LINK && item->detail == link)
            damage_on_page(repaint, cursor.clip);
}

/* Neighbouring cells draw a collapsed border with its owner's colour. */
static const Box *box_that_colors(const Layout *layout, const Item *item) {
    const Box *box = layout_box(layout, item->box);
    if (item->kind == ITEM_EDGE)
        return layout_box(layout, box->metrics->cell.edges[item->detail].box);
    return box;
}

static void damage_touched(Repaint *repaint, BoxId touched) {
    const Layout *layout = &repaint->view->page->layout;
    const Box *scope = layout_box(layout, restyle_press_scope(layout, touched));
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; scope && (item = item_cursor_next(&cursor));) {
        const Box *box = box_that_colors(layout, item);
        while (box && box != scope)
            box = layout_box(layout, box->parent);
        if (box)
            damage_on_page(repaint, cursor.clip);
    }
}

static void damage_restyled(Repaint *repaint) {
    const Layout *layout = &repaint->view->page->layout;
    const Marks *marks = layout_marks(layout);
    ItemCursor cursor = view_items(repaint->view);
    for (const Item *item; marks->changed.first && (item = item_cursor_next(&cursor));) {
        const Box *box = box_that_colors(layout, item);
        if (box && marks_has(marks, box->node, MARK_REPAINT))
            damage_on_page(repaint, cursor.clip);
    }
}

static void damage_plane(Repaint *repaint, PlaneId plane, Point scroll) {
    const DisplayList *list = &repaint->view->page->list;
    PlaneView view = display_plane_view(list, plane, scroll);
    damage_on_page(repaint, plane_outward(&list->planes, list->layout, view, view.clip, scroll, 0));
}

static void damage_pictures(Repaint *repaint) {
    const View *view = repaint->view;
    ItemCursor cursor = view_items(view);
    for (const Item *item; view->changed_picture_count && (item = item_cursor_next(&cursor));)
        for (size_t i = 0; i < view->changed_picture_count; i++)
            if (item_shows_picture(&view->page->layout, item, view->changed_pictures[i]))
                damage_on_page(repaint, cursor.clip);
}

static void damage_badges(Repaint *repaint, bool has_scrolled) {
    const View *view = repaint->view;
    for (Badge badge = 0; badge < BADGE_COUNT; badge++) {
        bool was_shown = view->shown_badges >> badge & 1, is_shown = repaint->badges >> badge & 1;
        Rect rect = chrome_badge_rect(view_viewport(view), badge);
        if (was_shown != is_shown || (is_shown && has_scrolled))
            damage_unmoved(repaint, was_shown ? rect : (Rect){0}, is_shown ? rect : (Rect){0});
    }
}

/* A frost shows what lies anywhere near behind it, also outside the screen, which may have changed unseen. */
static void damage_frosts(Repaint *repaint, bool has_other_changes) {
    const View *view = repaint->view;
    ItemCursor cursor = view_items(view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        if (item->kind != ITEM_FROST)
            continue;
        Rect whole = rect_moved(display_item_place(&view->page->list, item, view->wanted.scroll),
                                -view->wanted.scroll.x, -view->wanted.scroll.y);
        bool is_damaged = has_other_changes;
        for (int i = 0; i < repaint->damage.count; i++)
            is_damaged |= rect_overlaps(whole, repaint->damage.rects[i]);
        if (is_damaged)
            damage_viewport(repaint, whole);
    }
}

/* Whether anything has changed that a layer could hold. Scrolling the page and moving a layer change none. */
static bool has_new_content(const View *view) {
    const Sight *before = &view->shown, *now = &view->wanted;
    return view->is_invalid || view->changed_picture_count || view->scrolled_plane ||
           page_marks(view->page)->changed.first || before->touched != now->touched ||
           before->pressed != now->pressed || before->focused != now->focused ||
           before->highlight.data != now->highlight.data;
}

static void damage_panel(Repaint *repaint) {
    const Sight *before = &repaint->view->shown, *now = &repaint->view->wanted;
    if (before->panel_look != now->panel_look) {
        damage_add(&repaint->damage, repaint->view->panel.rect);
    } else if (!rect_equal(before->pressed_cap, now->pressed_cap)) {
        damage_add(&repaint->damage, before->pressed_cap);
        damage_add(&repaint->damage, now->pressed_cap);
    }
}

static void find_damage(Repaint *repaint) {
    View *view = repaint->view;
    const Sight *before = &view->shown, *now = &view->wanted;
    repaint->moved = (Point){before->scroll.x - now->scroll.x, before->scroll.y - now->scroll.y};
    bool has_scrolled = repaint->moved.x || repaint->moved.y;
    if (has_scrolled) {
        repaint->shifted = repaint->viewport;
        scroll_pixels(repaint);
    } else if (view->scrolled_plane) {
        has_scrolled = scroll_inner_pixels(repaint);
    }
    for (int i = 0; i < view->moved.count; i++)
        damage_on_page(repaint, view->moved.rects[i]);
    damage_pictures(repaint);
    damage_restyled(repaint);
    damage_badges(repaint, has_scrolled);
    if (view->scrolled_plane && !repaint->is_inner) {
        damage_plane(repaint, view->scrolled_plane, before->scroll);
        damage_plane(repaint, view->scrolled_plane, now->scroll);
    }
    if (before->touched != now->touched) {
        damage_touched(repaint, before->touched);
        damage_touched(repaint, now->touched);
    }
    if (has_scrolled || before->indicator_opacity != now->indicator_opacity ||
        !rect_equal(view->shown_indicator, repaint->indicator))
        damage_unmoved(repaint, view->shown_indicator, repaint->indicator);
    if (has_scrolled || !rect_equal(view->shown_notice, repaint->notice) ||
        strcmp(before->notice, now->notice) != 0 || strcmp(before->code, now->code) != 0)
        damage_unmoved(repaint, view->shown_notice, repaint->notice);
    if (before->pressed != now->pressed || before->focused != now->focused) {
        const LinkId links[] = {before->pressed, now->pressed, before->focused, now->focused};
        for (size_t i = 0; i < COUNT_OF(links); i++)
            damage_link(repaint, links[i]);
    }
    if (view->page->list.has_frost)
        damage_frosts(repaint, has_new_content(view));
    if (now->panel_height) {
        damage_panel(repaint);
        return;
    }
    for (int button = 0; button < BUTTON_COUNT && now->has_toolbar; button++)
        if (before->buttons[button] != now->buttons[button])
            damage_add(&repaint->damage, chrome_button_rect(view_size(view), view->buttons, (Button)button));
}

static void paint_rect(const Repaint *repaint, Painter *painter, Rect rect) {
    const View *view = repaint->view;
    const Sight *sight = &view->wanted;
    Engine *engine = view->page->engine;
    Canvas canvas = {.target = repaint->target, .clip = rect, .gamma = engine->gamma, .crew = &engine->crew};
    Canvas over_page = canvas_clipped(&canvas, repaint->viewport);
    if (sight->alert) {
        alert_paint(&canvas, &painter->typesetter, view_size(view), view->alert);
        return;
    }
    if (sight->is_blank) {
        canvas_fill(&canvas, rect, COLOR_BLACK);
        return;
    }
    Canvas on_page = canvas_shifted(&over_page, sight->scroll);
    on_page.dithers = view->dithers;
    painter_paint(painter, &on_page);
    if (rect_overlaps(rect, repaint->indicator))
        chrome_paint_indicator(&over_page, repaint->indicator, sight->indicator_opacity);
    for (Badge badge = 0; badge < BADGE_COUNT; badge++)
        if (rect_overlaps(rect, view_badge_rect(view, badge)))
            chrome_paint_badge(&over_page, view_viewport(view), badge);
    Canvas on_notice =
        canvas_shifted(&over_page, (Point){-repaint->notice_shift.x, -repaint->notice_shift.y});
    if (rect_overlaps(rect, repaint->notice))
        notice_paint(&on_notice, &painter->typesetter, view_viewport(view), slice_of(sight->notice),
                     slice_of(sight->code));
    if (sight->panel_height)
        panel_paint(&view->panel, &canvas, &painter->typesetter, sight->pressed_cap);
    else if (sight->has_toolbar && rect_bottom(rect) > repaint->viewport.height)
        chrome_paint_toolbar(&canvas, view_size(view), view->buttons, sight->buttons);
    static const Color tints[] = {0x40FF0000, 0x4000C000, 0x400000FF};
    if (view->tints_damage)
        canvas_fill(&canvas, rect, tints[view->frames % COUNT_OF(tints)]);
}

typedef struct {
    const View *view;
    unsigned share;
} Fade;

static void fade_strip(const void *context, Rect strip) {
    const Fade *fade = context;
    for (int y = strip.y; y < rect_bottom(strip); y++)
        pixels_crossfade(bitmap_at(&fade->view->upright, 0, y), bitmap_at(&fade->view->fading, 0, y),
                         fade->share, strip.width);
}

static void rotate_strip(const void *context, Rect strip) {
    const View *view = context;
    pixels_rotate(&view->screen, &view->upright, strip, view->degrees);
}

/* The screen covers the share of what is left of its way to the new frame that this moment is of the time
 * left. */
static void fade_on(View *view) {
    int64_t now = view->loop->now;
    if (view->fade_ends_at == NEVER) {
        view->fade_ends_at = now + FADE_TIME;
        view->faded_at = now;
    }
    unsigned share = (unsigned)(256 * (now - view->faded_at) / (view->fade_ends_at - view->faded_at));
    view->faded_at = now;
    crew_share(&view->page->engine->crew, bitmap_rect(&view->fading), fade_strip, &(Fade){view, share});
    timer_set(&view->fade_timer, FRAME_TIME);
}

/* To just below a control or, where there is no room, above it. */
static void move_notice(Repaint *repaint, Rect control) {
    enum { GAP = 6 };
    Rect *notice = &repaint->notice;
    int below = rect_bottom(control) + GAP;
    int y = below + notice->height <= repaint->viewport.height ? below : control.y - GAP - notice->height;
    repaint->notice_shift =
        (Point){int_clamp(control.x, 0, repaint->viewport.width - notice->width) - notice->x,
                int_clamp(y, 0, repaint->viewport.height - notice->height) - notice->y};
    *notice = rect_moved(*notice, repaint->notice_shift.x, repaint->notice_shift.y);
}

Damage repaint_view(View *view) {
    const Sight *sight = &view->wanted;
    if (view->fading.pixels && (view->loop->now >= view->fade_ends_at || sight->is_blank))
        view_end_fade(view);
    Size viewport = view_viewport(view);
    Painter painter = view_painter(view);
    Pictures *pictures = &view->page->engine->pictures;
    pictures->layer_key += has_new_content(view);
    painter.layers = &pictures->cache;
    painter.layer_key = pictures->layer_key;
    painter.in_use_since = view->last_frame_clock + 1;
    view->last_frame_clock = pictures->cache.clock;
    painter.is_scrolling = sight->scroll.x != view->shown.scroll.x || sight->scroll.y != view->shown.scroll.y;
    painter.is_moving = view->moved.count && !has_new_content(view);
    painter.is_scrolling &= !has_new_content(view);
    Repaint repaint = {.view = view,
                       .target = view->fading.pixels ? view->fading : view->upright,
                       .viewport = {0, 0, viewport.width, viewport.height}};
    if (sight->indicator_opacity)
        repaint.indicator = chrome_indicator_rect(viewport, view->page->list.size.height, sight->scroll.y);
    for (Badge badge = 0; badge < BADGE_COUNT; badge++)
        repaint.badges |= (unsigned)!rect_is_empty(view_badge_rect(view, badge)) << badge;
    if (sight->notice[0])
        repaint.notice =
            notice_paint(NULL, &painter.typesetter, viewport, slice_of(sight->notice), slice_of(sight->code));
    if (sight->notice[0] && sight->notice_below.width)
        move_notice(&repaint, rect_moved(sight->notice_below, -sight->scroll.x, -sight->scroll.y));

    bool is_whole = view->is_invalid || sight->panel_height != view->shown.panel_height ||
                    sight->has_toolbar != view->shown.has_toolbar ||
                    sight->highlight.data != view->shown.highlight.data;
    if (sight->is_blank != view->shown.is_blank || sight->alert != view->shown.alert ||
        (is_whole && !sight->is_blank))
        damage_add(&repaint.damage, bitmap_rect(&view->upright));
    else if (!sight->is_blank)
        find_damage(&repaint);
    for (int i = 0; i < repaint.damage.count; i++)
        paint_rect(&repaint, &painter, repaint.damage.rects[i]);
    view->pixels_painted += damage_pixels(&repaint.damage);
    if (view->fading.pixels) {
        fade_on(view);
        damage_add(&repaint.damage, bitmap_rect(&view->upright));
    }

    damage_add(&repaint.damage, repaint.shifted);
    for (Rect *rect = repaint.damage.rects;
         view->degrees && rect < repaint.damage.rects + repaint.damage.count; rect++) {
        crew_share(&view->page->engine->crew, *rect, rotate_strip, view);
        *rect = rect_rotated(*rect, view_size(view), view->degrees);
    }
    view->pixels_presented += damage_pixels(&repaint.damage);
    view->frames += repaint.damage.count > 0;
    view->shown = *sight;
    view->shown_indicator = repaint.indicator;
    view->shown_notice = repaint.notice;
    view->shown_badges = repaint.badges;
    view->is_invalid = false;
    view->moved.count = 0;
    view->changed_picture_count = view->scrolled_plane = 0;
    marks_forget_repaints(page_marks(view->page));
    return repaint.damage;
}
