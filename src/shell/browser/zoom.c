#include "shell/browser/zoom.h"

#include "document/formats/picture.h"
#include "document/page/pipeline.h"

#include <math.h>

void zoom_start(Zoom *zoom, Navigation *navigation) {
    *zoom = (Zoom){.navigation = navigation, .tapped_at = NEVER};
}

static View *view_of(const Zoom *zoom) {
    return &zoom->navigation->stage->view;
}

static bool has_picture(const Zoom *zoom) {
    const Page *page = navigation_page(zoom->navigation);
    return page_is_column(page) || (page_is_picture(page) && !page_has_lost_its_picture(page));
}

static double usual_scale(const Page *page) {
    return page_viewing(page)->usual_scale;
}

static double present_scale(const Page *page) {
    return page->setup.look.scale > 0 ? page->setup.look.scale : usual_scale(page);
}

static double largest_scale(const Page *page) {
    return page_viewing(page)->largest_scale;
}

/* This goes round the navigation, since it is the same visit and the fingers are still down. */
static void magnify(Zoom *zoom, double scale, bool goes_on, Spot spot, Point point) {
    View *view = view_of(zoom);
    Page *page = view->page;
    scale = scale < 1.02 * usual_scale(page) ? 0 : fmin(scale, largest_scale(page));
    if (scale != page->setup.look.scale || goes_on != page->setup.look.is_in_motion) {
        page->setup.look.scale = scale;
        page->setup.look.is_in_motion = goes_on;
        view_press(view, 0, 0);
        fling_stop(&zoom->navigation->stage->gestures.fling);
        page_load(page, &page->location, EXTENT_WHOLE);
        view_invalidate(view);
    }
    spot_bring_to(view, spot, point);
}

bool zoom_can_change(const Zoom *zoom, float factor) {
    const Page *page = navigation_page(zoom->navigation);
    if (!has_picture(zoom))
        return navigation_can_zoom(zoom->navigation, factor);
    return factor > 1 ? present_scale(page) < largest_scale(page) : page->setup.look.scale > 0;
}

void zoom_by(Zoom *zoom, float factor) {
    const Page *page = navigation_page(zoom->navigation);
    Point middle = {page->setup.viewport.width / 2, page->setup.viewport.height / 2};
    if (has_picture(zoom))
        magnify(zoom, present_scale(page) * factor, false, spot_at(view_of(zoom), middle), middle);
    else
        navigation_zoom(zoom->navigation, factor);
}

void zoom_reset(Zoom *zoom) {
    zoom_by(zoom, has_picture(zoom) ? 0 : 1 / zoom->navigation->visitor_zoom);
}

void zoom_pinch(Zoom *zoom, Gesture gesture) {
    View *view = view_of(zoom);
    if (gesture.kind == GESTURE_PINCH_BEGINS) {
        zoom->pinched = spot_at(view, gesture.middle);
        zoom->scale_before_pinch = has_picture(zoom) ? present_scale(view->page) : 0;
    } else if (has_picture(zoom)) {
        magnify(zoom, zoom->scale_before_pinch * gesture.factor, gesture.kind == GESTURE_PINCH_MOVES,
                zoom->pinched, gesture.middle);
    } else if (gesture.kind == GESTURE_PINCH_ENDS) {
        navigation_zoom(zoom->navigation, gesture.factor);
        stage_finish_layout(zoom->navigation->stage);
        spot_bring_to(view, zoom->pinched, gesture.middle);
    }
}

void zoom_tap(Zoom *zoom, Point point) {
    enum { LONGEST_GAP = 400, FACTOR = 3 };
    View *view = view_of(zoom);
    const Page *page = view->page;
    bool is_second = zoom->tapped_at != NEVER && view->all->loop->now - zoom->tapped_at <= LONGEST_GAP &&
                     hypot(point.x - zoom->tapped.x, point.y - zoom->tapped.y) <= view->all->finger;
    zoom->tapped = point;
    zoom->tapped_at = is_second || !has_picture(zoom) ? NEVER : view->all->loop->now;
    if (is_second && has_picture(zoom))
        magnify(zoom, page->setup.look.scale > 0 ? 0 : FACTOR * usual_scale(page), false,
                spot_at(view, point), point);
}
