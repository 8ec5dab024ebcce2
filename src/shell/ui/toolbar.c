#include "shell/ui/toolbar.h"
#include "platform/words.h"

/* As the template names them. */
#define BUTTON_NAMES "back forward home folder search smaller larger language access"
#define BADGE_NAMES "back more paused"

void toolbar_start(Toolbar *toolbar, Stage *stage) {
    toolbar->bar = (Overlay){stage, "toolbar", .level = LEVEL_BAR};
    for (Badge badge = 0; badge < BADGE_COUNT; badge++)
        toolbar->badges[badge] =
            (Overlay){stage, "badge", .level = badge == BADGE_BACK ? LEVEL_BUTTON : LEVEL_MARK};
}

int toolbar_height(const Toolbar *toolbar) {
    Size screen = display_size(&toolbar->bar.stage->display);
    return toolbar->is_wanted ? int_min(finger_size(screen) + 4, screen.height / 2) : 0;
}

static void show_bar(Toolbar *toolbar) {
    Size screen = display_size(&toolbar->bar.stage->display);
    int height = toolbar_height(toolbar), count = 0;
    for (Button button = 0; button < BUTTON_COUNT; button++)
        count += toolbar_has(toolbar, button);
    Rect place = {0, screen.height - height, screen.width, height};
    uint64_t key = hash_mix(hash_pair(toolbar->buttons << 8 | (unsigned)count, toolbar->enabled),
                            (uintptr_t)words_language());
    if (overlay_is_shown(&toolbar->bar) && key == toolbar->filled_for &&
        rect_equal(place, toolbar->bar.view.wanted.place))
        return;
    toolbar->filled_for = key;
    Values values;
    values_begin(&values);
    values_add_number(&values, values.root, "height", height);
    values_add_number(&values, values.root, "width",
                      int_min(height * 3 / 2, screen.width / int_max(1, count)));
    values_add_number(&values, values.root, "icon", height * 7 / 12);
    for (Button button = 0; button < BUTTON_COUNT; button++) {
        if (!toolbar_has(toolbar, button))
            continue;
        Datum *own =
            datum_add(&values.memory, values.root, slice_word_at(BUTTON_NAMES, (int)button), DATUM_OBJECT);
        values_add_text(&values, own, "is_disabled",
                        toolbar->enabled >> button & 1 ? SLICE("false") : SLICE("true"));
    }
    overlay_show(&toolbar->bar, place, &values);
}

static bool wants_badge(const Toolbar *toolbar, Badge badge, bool has_keyboard) {
    /* A margin that sticks out is not worth pointing at. */
    enum { LEAST_MORE = 16 };
    const View *view = &toolbar->bar.stage->view;
    if (page_viewing(view->page)->staging.is_exhibit && view->page->setup.look.is_slide)
        return false;
    switch (badge) {
    case BADGE_BACK: return !toolbar->is_wanted && (toolbar->buttons & toolbar->enabled) >> BUTTON_BACK & 1;
    case BADGE_MORE:
        return toolbar->slides != SLIDES_PLAY && !has_keyboard && !view->wanted.scroll.y &&
               !page_is_picture(view->page) &&
               view->page->list.size.height > view_viewport(view).height + LEAST_MORE;
    default: return toolbar->slides == SLIDES_PAUSED;
    }
}

static Rect place_of_badge(Size viewport, Badge badge) {
    int finger = finger_size(viewport), margin = finger / 4;
    /* The way back must be easy to touch; the others need only be seen. */
    int side = badge == BADGE_BACK ? finger : finger * 3 / 4;
    int x = badge == BADGE_BACK ? margin : viewport.width - margin - side;
    int y = badge == BADGE_PAUSED ? margin : viewport.height - margin - side;
    return (Rect){x, y, side, side};
}

static void show_badge(Overlay *overlay, Badge badge) {
    Rect place = place_of_badge(view_viewport(&overlay->stage->view), badge);
    if (overlay_is_shown(overlay) && rect_equal(place, overlay->view.wanted.place))
        return;
    int rim = int_max(1, place.width / 32), margin = place.width / 5;
    Values values;
    values_begin(&values);
    datum_add_flag(&values.memory, values.root, slice_word_at(BADGE_NAMES, (int)badge), true);
    values_add_number(&values, values.root, "rim", rim);
    values_add_number(&values, values.root, "margin", margin - rim);
    values_add_number(&values, values.root, "icon", place.width - 2 * margin);
    overlay_show(overlay, place, &values);
}

void toolbar_follow(Toolbar *toolbar, bool has_keyboard) {
    if (toolbar->is_wanted && !has_keyboard)
        show_bar(toolbar);
    else
        overlay_hide(&toolbar->bar);
    for (Badge badge = 0; badge < BADGE_COUNT; badge++) {
        if (toolbar->buttons && wants_badge(toolbar, badge, has_keyboard))
            show_badge(&toolbar->badges[badge], badge);
        else
            overlay_hide(&toolbar->badges[badge]);
    }
}

Button toolbar_button_of(const Toolbar *toolbar, const Gesture *tap) {
    const Overlay *overlay = tap->view == &toolbar->bar.view ? &toolbar->bar : &toolbar->badges[BADGE_BACK];
    int index =
        tap->view == &overlay->view ? slice_word_index(overlay_action(overlay, tap->link), BUTTON_NAMES) : -1;
    return index < 0 ? BUTTON_NONE : (Button)index;
}

bool toolbar_shows_more_at(const Toolbar *toolbar, Point upright) {
    const Overlay *badge = &toolbar->badges[BADGE_MORE];
    return overlay_is_shown(badge) && rect_contains(badge->view.wanted.place, upright);
}
