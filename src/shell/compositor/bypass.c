#include "shell/compositor/bypass.h"

#include "engine/layout/shapes.h"
#include "shell/compositor/display.h"
#include "shell/compositor/playback.h"

static bool view_is_bare(const View *view, const Display *display) {
    const uint8_t *gamma = view->page->engine->gamma;
    const PictureLook *look = &view->page->setup.look;
    for (const View *above = view->next; above; above = above->next)
        if (above->level != LEVEL_BAR)
            return false;
    return !view->all->is_blank && !display->degrees && !display->is_low && !display->fading.pixels &&
           !display->tints_damage && !look->caption.length && !look->is_named && (!gamma || gamma[64] == 64);
}

/* What follows a recording fades in over its last frame, unless that is another recording. */
static bool recording_is_bare(const View *view, const Player *player) {
    const Presentation *presentation = &player->presentation;
    return presentation->frame.size.width && !presentation->controls.finger && !player->subtitles.count &&
           !player->recording.facts.has_subtitles &&
           (player->state != PLAYER_ENDED || players_have_follower(players_of(view), player));
}

/* Empty unless the frame can be shown there as it is. */
static Rect place_of(const View *view, const VideoFrame *frame) {
    Page *page = view->page;
    ItemCursor items = view_items(view);
    for (const Item *item; (item = item_cursor_next(&items));) {
        if (!page_recording_of_item(&page->recordings, &page->layout, item))
            continue;
        Rect place = frame_place(frame, shape_of_frame(&page->layout, layout_box(&page->layout, item->box)));
        bool reaches_toolbar = view->next && rect_bottom(place) > view_viewport(view).height;
        if (place.width == frame->size.width && place.height == frame->size.height && !reaches_toolbar)
            return rect_moved(place, view->wanted.place.x, view->wanted.place.y);
    }
    return (Rect){0};
}

static bool show(Bypass *bypass, const View *view, const Display *display) {
    const Player *player = page_own_player(view->page);
    if (!player || player->recording.key == bypass->refused_key || !view_is_bare(view, display) ||
        !recording_is_bare(view, player))
        return false;
    if (display->is_bypassed && !player->has_new_frame && !view->is_invalid && !display->is_invalid)
        return true;
    Rect place = place_of(view, &player->presentation.frame);
    if (rect_is_empty(place))
        return false;
    if (!bypass->show_frame(bypass->context, &player->presentation.frame, place))
        bypass->refused_key = player->recording.key;
    bypass->is_on_display = true;
    return bypass->refused_key != player->recording.key;
}

void bypass_begin_frame(Bypass *bypass, View *view, Display *display) {
    bool was_bypassed = display->is_bypassed;
    /* A display has no mode before its first picture, nor while it is off. */
    display->is_bypassed =
        bypass->show_frame && display->frames && !display->shows_blank && show(bypass, view, display);
    if (was_bypassed && display->is_bypassed)
        view->changed_picture_count = 0;
    else if (was_bypassed)
        view_invalidate(view);
}

void bypass_end_frame(Bypass *bypass, const Display *display) {
    if (bypass->is_on_display && !display->is_bypassed)
        bypass->show_frame(bypass->context, NULL, (Rect){0});
    bypass->is_on_display = display->is_bypassed;
}
