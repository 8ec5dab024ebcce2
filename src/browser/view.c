#include "browser/view.h"

#include "paint/pixels.h"

static size_t bytes_of(const Bitmap *bitmap) {
    return (size_t)bitmap->width * (size_t)bitmap->height * sizeof(uint32_t);
}

void view_close(View *view) {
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

Size view_viewport(const View *view) {
    Size size = view_size(view);
    return (Size){size.width, view->wanted.has_toolbar ? chrome_toolbar_rect(size).y : size.height};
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

static ItemCursor items_in_view(const View *view) {
    Point scroll = view->wanted.scroll;
    Size size = view_viewport(view);
    return display_list_cursor(&view->page->list, (Rect){scroll.x, scroll.y, size.width, size.height},
                               scroll);
}

bool view_shows_picture(const View *view, PictureId picture) {
    ItemCursor cursor = items_in_view(view);
    for (const Item *item; !view->wanted.is_blank && (item = item_cursor_next(&cursor));)
        if (painter_item_shows(&view->page->layout, item, picture))
            return true;
    return false;
}

void view_note_picture(View *view, PictureId picture) {
    if (view->changed_picture_count == COUNT_OF(view->changed_pictures))
        view->is_invalid = true;
    else
        view->changed_pictures[view->changed_picture_count++] = picture;
}

/* One frame's work. */
typedef struct {
    View *view;
    Rect viewport, indicator, notice;
    Point moved; /* how far the pixels on screen were moved */
    Damage damage;
} Frame;

static void damage_viewport(Frame *frame, Rect rect) {
    damage_add(&frame->damage, rect_intersection(rect, frame->viewport));
}

/* Something that does not scroll has been dragged along with the pixels, and must be put back. */
static void damage_unmoved(Frame *frame, Rect before, Rect now) {
    damage_viewport(frame, rect_moved(before, frame->moved.x, frame->moved.y));
    damage_viewport(frame, now);
}

static void scroll_pixels(Frame *frame) {
    View *view = frame->view;
    Rect viewport = frame->viewport,
         kept = rect_intersection(viewport, rect_moved(viewport, frame->moved.x, frame->moved.y));
    if (rect_is_empty(kept)) {
        damage_viewport(frame, viewport);
        return;
    }
    pixels_move(&view->upright, viewport, frame->moved.x, frame->moved.y);
    damage_viewport(frame, (Rect){0, frame->moved.y > 0 ? 0 : kept.height, viewport.width,
                                  viewport.height - kept.height});
    damage_viewport(
        frame, (Rect){frame->moved.x > 0 ? 0 : kept.width, kept.y, viewport.width - kept.width, kept.height});
    uint32_t count;
    const uint32_t *unanchored = display_list_unanchored(&view->page->list, &count);
    for (uint32_t i = 0; i < count; i++) {
        const Item *item = display_item(&view->page->list, unanchored[i]);
        Point before = view->shown.scroll, now = view->wanted.scroll;
        damage_unmoved(frame, rect_moved(item_on_page(item, before), -before.x, -before.y),
                       rect_moved(item_on_page(item, now), -now.x, -now.y));
    }
}

static void damage_link(Frame *frame, LinkId link) {
    const DisplayList *list = &frame->view->page->list;
    Point scroll = frame->view->wanted.scroll;
    if (!link)
        return;
    const Box *own = layout_box(list->layout, layout_link(list->layout, link)->box);
    ItemCursor cursor = items_in_view(frame->view);
    for (const Item *item; (item = item_cursor_next(&cursor));) {
        /* A link inside the link changes colour with it. */
        const Box *box =
            layout_link(list->layout, link)->is_hotspot ? NULL : layout_box(list->layout, item->box);
        while (box && box != own && box->link)
            box = layout_box(list->layout, box->parent);
        if (box == own || (item->kind == ITEM_LINK && item->detail == link))
            damage_viewport(frame, rect_moved(cursor.clip, -scroll.x, -scroll.y));
    }
}

static void damage_pictures(Frame *frame) {
    const View *view = frame->view;
    ItemCursor cursor = items_in_view(view);
    for (const Item *item; view->changed_picture_count && (item = item_cursor_next(&cursor));)
        for (size_t i = 0; i < view->changed_picture_count; i++)
            if (painter_item_shows(&view->page->layout, item, view->changed_pictures[i]))
                damage_viewport(frame,
                                rect_moved(cursor.clip, -view->wanted.scroll.x, -view->wanted.scroll.y));
}

static void find_damage(Frame *frame) {
    View *view = frame->view;
    const Scene *before = &view->shown, *now = &view->wanted;
    frame->moved = (Point){before->scroll.x - now->scroll.x, before->scroll.y - now->scroll.y};
    bool has_scrolled = frame->moved.x || frame->moved.y;
    if (has_scrolled)
        scroll_pixels(frame);
    view->page->scene_number += has_scrolled;
    damage_pictures(frame);
    if (has_scrolled || before->indicator_opacity != now->indicator_opacity ||
        !rect_equal(view->shown_indicator, frame->indicator))
        damage_unmoved(frame, view->shown_indicator, frame->indicator);
    if (has_scrolled || strcmp(before->notice, now->notice) != 0)
        damage_unmoved(frame, view->shown_notice, frame->notice);
    if (before->pressed != now->pressed || before->focused != now->focused) {
        const LinkId links[] = {before->pressed, now->pressed, before->focused, now->focused};
        for (size_t i = 0; i < COUNT_OF(links); i++)
            damage_link(frame, links[i]);
    }
    for (int button = 0; button < BUTTON_COUNT && now->has_toolbar; button++)
        if (before->buttons[button] != now->buttons[button])
            damage_add(&frame->damage, chrome_button_rect(view_size(view), (Button)button));
}

static void paint_rect(const Frame *frame, Painter *painter, Rect rect) {
    const View *view = frame->view;
    const Scene *scene = &view->wanted;
    const Engine *engine = view->page->engine;
    Canvas canvas = {view->upright, {0, 0}, rect, engine->gamma, false},
           over_page = canvas_clipped(&canvas, frame->viewport);
    if (scene->is_blank) {
        canvas_fill(&canvas, rect, COLOR_BLACK);
        return;
    }
    painter_paint(painter, &(Canvas){view->upright, scene->scroll,
                                     rect_moved(over_page.clip, scene->scroll.x, scene->scroll.y),
                                     engine->gamma, view->dithers});
    if (rect_overlaps(rect, frame->indicator))
        chrome_paint_indicator(&over_page, frame->indicator, scene->indicator_opacity);
    if (rect_overlaps(rect, frame->notice))
        chrome_notice(&over_page, &painter->typesetter, view_viewport(view), slice_of(scene->notice));
    if (scene->has_toolbar && rect_bottom(rect) > frame->viewport.height)
        chrome_paint_toolbar(&canvas, view_size(view), scene->buttons);
    static const Color tints[] = {0x40FF0000, 0x4000C000, 0x400000FF};
    if (engine->settings.show_damage)
        canvas_fill(&canvas, rect, tints[view->frames % COUNT_OF(tints)]);
}

Damage view_paint(View *view) {
    const Scene *scene = &view->wanted;
    Size viewport = view_viewport(view);
    Painter painter = page_painter(view->page);
    painter.scroll = scene->scroll;
    painter.pressed = scene->pressed;
    painter.focused = scene->focused;
    painter.highlight = scene->highlight;
    Frame frame = {.view = view, .viewport = {0, 0, viewport.width, viewport.height}};
    if (scene->indicator_opacity)
        frame.indicator = chrome_indicator_rect(viewport, view->page->list.size.height, scene->scroll.y);
    if (scene->notice[0])
        frame.notice = chrome_notice(NULL, &painter.typesetter, viewport, slice_of(scene->notice));

    bool is_whole = view->is_invalid || scene->has_toolbar != view->shown.has_toolbar ||
                    scene->highlight.data != view->shown.highlight.data;
    if (scene->is_blank != view->shown.is_blank || (is_whole && !scene->is_blank))
        damage_add(&frame.damage, bitmap_rect(&view->upright));
    else if (!scene->is_blank)
        find_damage(&frame);
    for (int i = 0; i < frame.damage.count; i++)
        paint_rect(&frame, &painter, frame.damage.rects[i]);
    view->pixels_painted += damage_pixels(&frame.damage);

    if (frame.moved.x || frame.moved.y)
        damage_add(&frame.damage, frame.viewport);
    for (Rect *rect = frame.damage.rects; view->degrees && rect < frame.damage.rects + frame.damage.count;
         rect++) {
        pixels_rotate(&view->screen, &view->upright, *rect, view->degrees);
        *rect = rect_rotated(*rect, view_size(view), view->degrees);
    }
    view->pixels_presented += damage_pixels(&frame.damage);
    view->frames += frame.damage.count > 0;
    view->shown = *scene;
    view->shown_indicator = frame.indicator;
    view->shown_notice = frame.notice;
    view->is_invalid = false;
    view->changed_picture_count = 0;
    return frame.damage;
}
