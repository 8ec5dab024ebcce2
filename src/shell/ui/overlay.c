#include "shell/ui/overlay.h"

#include "document/page/pipeline.h"
#include "engine/layout/layout.h"
#include "shell/compositor/change.h"
#include "sources/data/mustache.h"

#include <stdio.h>
#include <stdlib.h>

/* It is only reserved. */
enum { VALUES_BYTES = 1 << 20 };

void values_begin(Values *values) {
    void *memory = memory_reserve(VALUES_BYTES);
    values->ledger = (Ledger){0};
    values->memory = arena_over(memory, memory ? VALUES_BYTES : 0, "", &values->ledger);
    values->root = datum_add(&values->memory, NULL, SLICE(""), DATUM_OBJECT);
}

static void read_template(Overlay *overlay) {
    Engine *engine = overlay->stage->views.engine;
    char name[64];
    Path path;
    snprintf(name, sizeof name, "assets/ui/%s.html", overlay->name);
    path_join(path, sizeof path, slice_of(engine->share), slice_of(name));
    if (!engine_read_file(engine, path, &overlay->template))
        overlay->template.text = SLICE("");
}

static void take_markup(Overlay *overlay, Rect place, Slice html) {
    View *view = &overlay->view;
    Views *views = &overlay->stage->views;
    if (!view->page && !view_open(view, views, page_open(views->engine, PAGE_OF_UI), overlay->level))
        return;
    Size *size = &view->page->setup.viewport;
    bool has_same_size = size->width == place.width && size->height == place.height;
    view->wanted.place = place;
    if (has_same_size && (slice_hash(html) == overlay->look || view_rewrite(view, html)))
        return;
    gestures_forget(&overlay->stage->gestures, view);
    view_leave_layout(view);
    *size = (Size){place.width, place.height};
    page_load_bare(view->page, html);
}

void overlay_show(Overlay *overlay, Rect place, Values *values) {
    if (!overlay->template.text.data)
        read_template(overlay);
    Writer html = writer_in(&values->memory);
    Mustache mustache = {&overlay->stage->views.engine->diagnostics, .is_own = true};
    if (values->root && !rect_is_empty(place) &&
        mustache_fill(&mustache, &overlay->template, values->root, &html))
        take_markup(overlay, place, writer_text(&html));
    overlay->look = slice_hash(writer_text(&html));
    overlay_ring(overlay, overlay->ring);
    memory_release(values->memory.base, VALUES_BYTES);
}

void overlay_hide(Overlay *overlay) {
    overlay->ring = 0;
    if (overlay_is_shown(overlay))
        stage_close_view(overlay->stage, &overlay->view);
}

Rect overlay_measure(const Overlay *overlay, const char *id) {
    const Layout *layout =
        overlay_is_shown(overlay) && overlay->view.page->is_ready ? &overlay->view.page->layout : NULL;
    NodeId element = layout ? layout_find_target(layout, NODE_ROOT, slice_of(id)) : 0;
    const Box *scope = element ? layout_box_near(layout, element) : NULL;
    Rect all = {0};
    for (const Box *box = scope; box; box = box_following(layout, box, scope))
        all = rect_union(all, area_snapped(box->area));
    return all;
}

Slice overlay_action(const Overlay *overlay, LinkId link) {
    return link ? slice_skip(layout_link(&overlay->view.page->layout, link)->href, 1) : SLICE("");
}

static LinkId count_links(const Overlay *overlay) {
    return overlay_is_shown(overlay) && overlay->view.page->is_ready
               ? overlay->view.page->layout.links.count - 1
               : 0;
}

void overlay_ring(Overlay *overlay, LinkId link) {
    overlay->ring = overlay->view.wanted.focused = link < count_links(overlay) ? link : count_links(overlay);
}

static Rect place_of(const Overlay *overlay, LinkId link) {
    const Layout *layout = &overlay->view.page->layout;
    return area_snapped(layout_box(layout, layout_link(layout, link)->box)->area);
}

LinkId overlay_link_beside(const Overlay *overlay, Key key) {
    LinkId count = count_links(overlay), best = 0;
    int direction = key == KEY_UP || key == KEY_LEFT ? -1 : 1;
    if (!count || !overlay->ring)
        return direction > 0 && count ? 1 : count;
    if (key != KEY_UP && key != KEY_DOWN)
        return (overlay->ring - 1 + count + (LinkId)direction) % count + 1;
    Rect from = place_of(overlay, overlay->ring);
    int64_t nearest = INT64_MAX;
    for (LinkId id = 1; id <= count; id++) {
        Rect to = place_of(overlay, id);
        int64_t down = (to.y - from.y) * direction,
                distance = down * 65536 + abs(2 * (to.x - from.x) + to.width - from.width);
        if (down > 0 && distance < nearest) {
            nearest = distance;
            best = id;
        }
    }
    return best;
}
