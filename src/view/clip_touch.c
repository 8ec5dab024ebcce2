#include "view/clip_touch.h"

#include "layout/hit_test.h"
#include "view/playback.h"

#include <math.h>

/* From where a box is laid out to where it is seen. */
static Rect moved_like(Rect part, Rect from, Rect to) {
    double across = (double)to.width / from.width, down = (double)to.height / from.height;
    return (Rect){to.x + (int)((part.x - from.x) * across), to.y + (int)((part.y - from.y) * down),
                  (int)(part.width * across), (int)(part.height * down)};
}

ClipGrip clip_grip_at(const View *view, Point on_page) {
    Page *page = view->page;
    const Item *item = page->clips.count ? hit_test_item(&page->list, on_page, view->wanted.scroll) : NULL;
    const PageClip *clip = page_clip_of_item(&page->clips, &page->layout, item);
    if (!clip || !clip->has_controls || !clip->player || rect_is_empty(item->bounds))
        return (ClipGrip){0};
    Rect seen = display_item_place(&page->list, item, view->wanted.scroll);
    ControlPlaces places = clip_controls_place(&clip->player->sight.controls, item->bounds);
    for (ClipControl control = 0; control < CONTROL_COUNT; control++) {
        Rect place = moved_like(places.parts[control], item->bounds, seen);
        if (rect_contains(place, on_page))
            return (ClipGrip){clip->player, control, place};
    }
    return (ClipGrip){.player = clip->player, .control = CONTROL_COUNT};
}

static void choose(const View *view, Player *player) {
    player->is_chosen = true;
    player->controls_until = view->all->loop->now + CONTROLS_STAY;
}

void clip_toggle(const View *view, Player *player) {
    choose(view, player);
    if (player->state == PLAYER_PLAYING) {
        player_pause(player);
        return;
    }
    /* One that a visitor started before would talk over it. */
    FOR_EACH_CLIP(&view->page->clips, other)
        if (other->player && other->player->is_chosen && !other->player->is_muted)
            player_pause(other->player);
    player_play(player, &players_of(view)->cinema);
}

static void set_volume(Player *player, Cinema *cinema, double share) {
    cinema->volume = (int)lround(share * cinema->most_volume);
    player->is_muted = false;
}

void clip_touch(const View *view, const ClipGrip *grip, Point on_page) {
    Player *player = grip->player;
    Cinema *cinema = &players_of(view)->cinema;
    double share = clip_controls_share(grip->place, on_page.x);
    choose(view, player);
    switch (grip->control) {
    case CONTROL_SEEK:
        player_seek(player, cinema, (int64_t)(share * (double)player->clip.facts.length));
        break;
    case CONTROL_VOLUME: set_volume(player, cinema, share); break;
    case CONTROL_MUTE:
        if (cinema->volume)
            player->is_muted = !player->is_muted;
        else
            set_volume(player, cinema, 0.5);
        break;
    case CONTROL_TIME: break;
    case CONTROL_PLAY:
    case CONTROL_COUNT:
        /* The first touch only brings the controls out. */
        if (player->sight.controls.finger)
            clip_toggle(view, player);
        break;
    }
}
