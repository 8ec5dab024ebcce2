#include "shell/compositor/recording_touch.h"

#include "engine/scene/hit_test.h"
#include "shell/compositor/playback.h"

#include <math.h>

/* From where a box is laid out to where it is seen. */
static Rect moved_like(Rect part, Rect from, Rect to) {
    double across = (double)to.width / from.width, down = (double)to.height / from.height;
    return (Rect){to.x + (int)((part.x - from.x) * across), to.y + (int)((part.y - from.y) * down),
                  (int)(part.width * across), (int)(part.height * down)};
}

RecordingGrip recording_grip_at(const View *view, Point on_page) {
    Page *page = view->page;
    const Item *item =
        page->recordings.count ? hit_test_item(&page->list, on_page, view->wanted.scroll) : NULL;
    const PageRecording *recording = page_recording_of_item(&page->recordings, &page->layout, item);
    if (!recording || !recording->has_controls || !recording->player || rect_is_empty(item->bounds))
        return (RecordingGrip){0};
    Rect seen = display_item_place(&page->list, item, view->wanted.scroll);
    ControlPlaces places = recording_controls_place(&recording->player->presentation.controls, item->bounds);
    for (RecordingControl control = 0; control < CONTROL_COUNT; control++) {
        Rect place = moved_like(places.parts[control], item->bounds, seen);
        if (rect_contains(place, on_page))
            return (RecordingGrip){recording->player, control, place};
    }
    return (RecordingGrip){.player = recording->player, .control = CONTROL_COUNT};
}

static void choose(const View *view, Player *player) {
    player->is_chosen = true;
    player->controls_until = view->all->loop->now + CONTROLS_STAY;
}

void recording_toggle(const View *view, Player *player) {
    choose(view, player);
    if (player->state == PLAYER_PLAYING) {
        player_pause(player);
        return;
    }
    /* One that a visitor started before would talk over it. */
    FOR_EACH_RECORDING(&view->page->recordings, other)
        if (other->player && other->player->is_chosen && !other->player->is_muted)
            player_pause(other->player);
    player_play(player, &players_of(view)->media);
}

void recording_wind(const View *view, Player *player, int64_t ticks) {
    choose(view, player);
    player_seek(player, &players_of(view)->media,
                time_later(0, time_earlier(player_position(player) + ticks, player->recording.facts.length)));
}

static void set_volume(Player *player, MediaContext *media, double share) {
    media->volume = (int)lround(share * media->most_volume);
    player->is_muted = false;
}

void recording_touch(const View *view, const RecordingGrip *grip, Point on_page) {
    Player *player = grip->player;
    MediaContext *media = &players_of(view)->media;
    double share = recording_controls_share(grip->place, on_page.x);
    choose(view, player);
    switch (grip->control) {
    case CONTROL_SEEK:
        player_seek(player, media, (int64_t)(share * (double)player->recording.facts.length));
        break;
    case CONTROL_VOLUME: set_volume(player, media, share); break;
    case CONTROL_MUTE:
        if (media->volume)
            player->is_muted = !player->is_muted;
        else
            set_volume(player, media, 0.5);
        break;
    case CONTROL_TIME: break;
    case CONTROL_PLAY:
    case CONTROL_COUNT:
        /* The first touch only brings the controls out. */
        if (player->presentation.controls.finger)
            recording_toggle(view, player);
        break;
    }
}
