#include "view/playback.h"

#include <math.h>

static void join_loop(Playback *playback) {
    Loop *loop = playback->views->loop;
    playback->is_in_loop = true;
    loop_add_timer(loop, &playback->timer, NULL, NULL);
    for (size_t i = 0; i < LIMIT_PLAYING_CLIPS; i++)
        loop_add_watch(loop, &playback->helpers[i], -1, NULL, NULL);
}

static void watch_helpers(Playback *playback) {
    const Reel *reels = playback->views->engine->players.cinema.clips.reels;
    for (size_t i = 0; i < LIMIT_PLAYING_CLIPS; i++)
        playback->helpers[i].descriptor = reels[i].helper.is_busy ? reels[i].helper.socket : -1;
}

/* Those of a draft get their size too, so that their first frames are right when their turn comes. */
static void place_players(const View *view) {
    PageClips *clips = &view->page->clips;
    if (!clips->count)
        return;
    page_clips_place(clips, view_items(view));
    bool rests = view_root(view)->level != LEVEL_HIDDEN && !view_is_seen(view);
    FOR_EACH_CLIP(clips, clip)
        if (clip->player)
            clip->player->is_resting |= rests;
}

/* Of the documents within `page` or, if that is NULL, of all. */
static int count_awaited(const Views *views, const Page *page) {
    int count = 0;
    FOR_EACH_VIEW(views, view)
    FOR_EACH_CLIP(&view->page->clips, clip)
        count += clip->player && clip->is_video && !view->page->is_draft &&
                 (!page || page_is_within(view->page, page)) && player_awaits_frame(clip->player);
    return count;
}

static ClipControls controls_of(const View *view, const PageClip *clip) {
    const Player *player = clip->player;
    const Cinema *cinema = &players_of(view)->cinema;
    if (!clip->has_controls ||
        (clip->is_video && player->state == PLAYER_PLAYING && view->all->loop->now >= player->controls_until))
        return (ClipControls){0};
    bool fills_screen = clip->is_video && page_viewer(view->page)->plays;
    const View *button = views_find(view->all, LEVEL_BUTTON);
    return (ClipControls){
        .position = player->state == PLAYER_ENDED ? player->clip.facts.length : player_position(player),
        .length = player->clip.facts.length,
        .volume = player->is_muted || !cinema->most_volume ? 0 : 100 * cinema->volume / cinema->most_volume,
        .finger = clip->is_video ? view->all->finger : LIMIT_SCREEN_SIDE,
        .inset = fills_screen && button ? rect_right(button->wanted.place) : 0,
        .is_paused = player->state != PLAYER_PLAYING,
        .has_sound = player->clip.facts.has_sound};
}

static bool controls_differ(const ClipControls *a, const ClipControls *b) {
    return a->position != b->position || a->length != b->length || a->volume != b->volume ||
           a->finger != b->finger || a->inset != b->inset || a->is_paused != b->is_paused ||
           a->has_sound != b->has_sound;
}

/* Returns whether it has changed. */
static bool update_overlay(const View *view, const PageClip *clip) {
    Player *player = clip->player;
    ClipSight *sight = &player->sight;
    ClipControls controls = controls_of(view, clip);
    char buffer[sizeof sight->subtitle];
    Writer subtitle = writer_over(buffer, sizeof buffer);
    bool has_picture = clip->is_video && sight->frame.size.width && player->state != PLAYER_ENDED;
    if (has_picture && player->subtitles.count)
        subtitles_write(&player->subtitles, player_position(player) / TICKS_A_MILLISECOND, &subtitle);
    else if (has_picture)
        writer_put_string(&subtitle, player->own_subtitle);
    bool differs = controls_differ(&controls, &sight->controls) ||
                   strcmp(writer_string(&subtitle), sight->subtitle) != 0;
    sight->controls = controls;
    string_set(sight->subtitle, sizeof sight->subtitle, slice_of(writer_string(&subtitle)));
    return differs;
}

/* Returns when its controls are due to go. */
static int64_t note_changes(View *view, PageClip *clip) {
    const Player *player = clip->player;
    PictureId id = page_clip_id(&view->page->clips, clip);
    bool has_frame = player->sight.frame.size.width;
    bool is_overlay_new = update_overlay(view, clip) || has_frame != clip->had_frame;
    clip->had_frame = has_frame;
    if (clip->is_in_view && (is_overlay_new || (clip->is_video && player->has_new_frame)))
        view_note_picture(view, is_overlay_new ? id | CLIP_OVERLAY_BIT : id);
    return player->controls_until > view->all->loop->now ? player->controls_until : NEVER;
}

void playback_advance(Playback *playback) {
    Views *views = playback->views;
    Players *players = &views->engine->players;
    int64_t now = views->loop->now, due;
    if (!players_are_in_use(players))
        return;
    if (!playback->is_in_loop)
        join_loop(playback);
    /* One that has got its still frees a reel for the next. */
    int awaited;
    do {
        players_learn(players);
        FOR_EACH_VIEW(views, view)
        place_players(view);
        awaited = count_awaited(views, NULL);
        due = players_advance(players, now);
    } while (count_awaited(views, NULL) < awaited);
    FOR_EACH_VIEW(views, view)
    FOR_EACH_CLIP(&view->page->clips, clip)
        if (clip->player && !view->page->is_draft)
            due = time_earlier(due, note_changes(view, clip));
    timer_set(&playback->timer, due == NEVER ? NEVER : time_later(0, due - now));
    watch_helpers(playback);
}

void playback_note_painted(Playback *playback) {
    FOR_EACH_VIEW(playback->views, view)
    FOR_EACH_CLIP(&view->page->clips, clip) {
        if (!clip->player || view_root(view)->level == LEVEL_HIDDEN)
            continue;
        playback->frames_shown += clip->is_video && clip->player->has_new_frame;
        clip->player->has_new_frame = false;
    }
}

bool playback_awaits_frames(const View *view) {
    return count_awaited(view->all, view->page);
}

bool playback_take_faults(View *view) {
    bool has_any = false;
    FOR_EACH_CLIP(&view->page->clips, clip) {
        if (!clip->player || !clip->player->clip.fault)
            continue;
        clip->player = NULL;
        has_any = true;
    }
    return has_any;
}
