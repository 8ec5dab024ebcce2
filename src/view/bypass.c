#include "view/bypass.h"

#include "layout/shapes.h"
#include "view/playback.h"

static bool view_is_bare(const View *view) {
    const Sight *sight = &view->wanted;
    const uint8_t *gamma = view->page->engine->gamma;
    for (Badge badge = 0; badge < BADGE_COUNT; badge++)
        if (!rect_is_empty(view_badge_rect(view, badge)))
            return false;
    return !sight->is_blank && !sight->notice[0] && !view->degrees && !view->fading.pixels &&
           !view->tints_damage && !view->page->look.caption.length && (!gamma || gamma[64] == 64);
}

/* What follows a clip fades in over its last frame, unless that is another clip. */
static bool clip_is_bare(const View *view, const Player *player) {
    const ClipSight *sight = &player->sight;
    return sight->frame.size.width && !sight->controls.finger && !player->subtitles.count &&
           !player->clip.facts.has_subtitles && (!player->has_ended || players_of(view)->next_slide);
}

/* Empty unless the frame can be shown there as it is. */
static Rect place_of(const View *view, const VideoFrame *frame) {
    Page *page = view->page;
    ItemCursor items = view_items(view);
    for (const Item *item; (item = item_cursor_next(&items));) {
        if (!page_clip_of_item(&page->clips, &page->layout, item))
            continue;
        Rect place = shape_of_frame(&page->layout, layout_box(&page->layout, item->box));
        bool reaches_toolbar = (view->wanted.has_toolbar || view->wanted.panel_height) &&
                               rect_bottom(place) > view_viewport(view).height;
        if (place.width == frame->size.width && place.height == frame->size.height && !reaches_toolbar)
            return place;
    }
    return (Rect){0};
}

static bool show(Bypass *bypass, const View *view) {
    const Player *player = page_own_player(view->page);
    if (!player || player->clip.key == bypass->refused_key || !view_is_bare(view) ||
        !clip_is_bare(view, player))
        return false;
    if (view->is_bypassed && !player->has_new_frame && !view->is_invalid)
        return true;
    Rect place = place_of(view, &player->sight.frame);
    if (rect_is_empty(place))
        return false;
    if (!bypass->show_frame(bypass->context, &player->sight.frame, place))
        bypass->refused_key = player->clip.key;
    bypass->is_on_display = true;
    return bypass->refused_key != player->clip.key;
}

void bypass_begin_frame(Bypass *bypass, View *view) {
    bool was_bypassed = view->is_bypassed;
    /* A display has no mode before its first picture, nor while it is off. */
    view->is_bypassed = bypass->show_frame && view->frames && !view->shown.is_blank && show(bypass, view);
    if (was_bypassed && view->is_bypassed)
        view->changed_picture_count = 0;
    else if (was_bypassed)
        view_invalidate(view);
}

void bypass_end_frame(Bypass *bypass, const View *view) {
    if (bypass->is_on_display && !view->is_bypassed)
        bypass->show_frame(bypass->context, NULL, (Rect){0});
    bypass->is_on_display = view->is_bypassed;
}
