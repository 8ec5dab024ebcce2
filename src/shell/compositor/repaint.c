#include "shell/compositor/repaint.h"

#include "graphics/paint/painter.h"
#include "shell/compositor/indicator.h"
#include "shell/compositor/view_damage.h"

static void renew_layers(View *view) {
    if (view_has_new_content(view))
        view->layer_key = ++view->all->engine->serial;
}

/* To its host, a zone is a picture of which parts change. Recursion is as deep as zones may nest. */
static void gather_zones(View *host) {
    for (View *view = host->all->first; view && host->page->pictures.zones.count; view = view->next) {
        if (view->level != LEVEL_IN_ZONE || view->page->host != host->page)
            continue;
        gather_zones(view);
        Damage damage = view_damage_find(view, NULL).damage;
        for (int i = 0; i < damage.count; i++)
            view_note_part(host, view->page->pictures.place_in_host, damage.rects[i]);
    }
    renew_layers(host);
}

static void damage_overlay(View *view, Repaint *page) {
    Rect before = view->shown.place, place = view->wanted.place;
    renew_layers(view);
    if (!rect_equal(before, place))
        damage_add(&page->damage, before);
    if (!rect_is_empty(page->shifted))
        view_damage_unmoved(page, rect_intersection(before, page->viewport), place);
    Damage own = view_damage_find(view, NULL).damage;
    for (int i = 0; i < own.count; i++)
        damage_add(&page->damage, rect_moved(own.rects[i], place.x, place.y));
}

/* On a wall, what scrolls in comes from another screen, so no pixels are moved. */
static Repaint damage_window(View *page) {
    Repaint repaint = {0};
    Damage whole = view_damage_find(page, NULL).damage;
    for (int i = 0; i < whole.count; i++)
        damage_add(&repaint.damage, rect_moved(rect_intersection(whole.rects[i], page->window),
                                               -page->window.x, -page->window.y));
    return repaint;
}

static Repaint find_damage(Views *views, const Display *display, const Bitmap *target) {
    View *page = views_find(views, LEVEL_PAGE);
    bool is_whole = display->is_invalid || views->is_blank != display->shows_blank;
    page->is_invalid |= is_whole;
    gather_zones(page);
    Repaint repaint = views->is_blank      ? (Repaint){0}
                      : page->window.width ? damage_window(page)
                                           : view_damage_find(page, target);
    if (is_whole)
        damage_add(&repaint.damage, bitmap_rect(target));
    for (int i = 0; i < views->vacated.count; i++) {
        Rect place = views->vacated.rects[i];
        view_damage_unmoved(&repaint, rect_intersection(place, repaint.viewport), (Rect){0});
        damage_add(&repaint.damage, place);
    }
    for (View *view = page->next; view; view = view->next)
        if (view_is_seen(view))
            damage_overlay(view, &repaint);
    return repaint;
}

static void paint_view(const View *view, const Canvas *screen, bool dithers) {
    Rect place = view->wanted.place;
    Canvas own = canvas_clipped(screen, place);
    own = canvas_shifted(&own, (Point){-place.x, -place.y});
    Canvas on_page = canvas_shifted(&own, view->wanted.scroll);
    on_page.dithers = dithers;
    Painter painter = view_painter(view);
    painter_paint(&painter, &on_page);
    indicator_paint(view, &own);
}

static void paint_rect(const Views *views, const Display *display, Rect rect) {
    static const Color tints[] = {0x40FF0000, 0x4000C000, 0x400000FF};
    Engine *engine = views->engine;
    Canvas canvas = {
        .target = display_target(display), .clip = rect, .gamma = engine->gamma, .threads = &engine->threads};
    if (views->is_blank)
        canvas_fill(&canvas, rect, COLOR_BLACK);
    FOR_EACH_VIEW(views, view)
        if (view->level >= LEVEL_PAGE && rect_overlaps(rect, view->wanted.place) && view_is_seen(view))
            paint_view(view, &canvas, display->dithers);
    if (display->tints_damage && !views->is_blank)
        canvas_fill(&canvas, rect, tints[display->frames % COUNT_OF(tints)]);
}

Damage repaint_views(Views *views, Display *display) {
    Engine *engine = views->engine;
    if (display->fading.pixels && (views->loop->now >= display->fade_ends_at || views->is_blank))
        display_end_fade(display);
    Bitmap target = display_target(display);
    uint64_t cache_clock = engine->pictures.cache.clock;
    Repaint repaint = find_damage(views, display, &target);
    for (Rect *rect = repaint.damage.rects; rect < repaint.damage.rects + repaint.damage.count; rect++) {
        *rect = rect_intersection(*rect, bitmap_rect(&target));
        paint_rect(views, display, *rect);
    }
    display->pixels_painted += damage_pixels(&repaint.damage);
    damage_add(&repaint.damage, repaint.shifted);
    display_finish_frame(display, &engine->threads, views->loop->now, &repaint.damage);
    FOR_EACH_VIEW(views, view)
        if (view_root(view)->level != LEVEL_HIDDEN)
            view_damage_settle(view);
    display->shows_blank = views->is_blank;
    views->vacated.count = 0;
    if (engine->pictures.cache.refused_since == views->cache_clock + 1)
        room_widen_pictures(engine);
    views->cache_clock = cache_clock;
    return repaint.damage;
}
