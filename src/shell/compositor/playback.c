#include "shell/compositor/playback.h"

#include <math.h>

static void join_loop(Playback *playback) {
    Loop *loop = playback->views->loop;
    playback->is_in_loop = true;
    loop_add_timer(loop, &playback->timer, NULL, NULL);
    for (size_t i = 0; i < LIMIT_PLAYING_RECORDINGS; i++)
        loop_add_watch(loop, &playback->helpers[i], -1, NULL, NULL);
}

static void watch_helpers(Playback *playback) {
    const MediaDecoder *decoders = playback->views->engine->players.media.recordings.decoders;
    for (size_t i = 0; i < LIMIT_PLAYING_RECORDINGS; i++)
        playback->helpers[i].descriptor = decoders[i].helper.is_busy ? decoders[i].helper.socket : -1;
}

/* Those of a draft get their size too, so that their first frames are right when their turn comes. */
static void place_players(const View *view) {
    PageRecordings *recordings = &view->page->recordings;
    if (!recordings->count)
        return;
    page_recordings_place(recordings, view_items(view),
                          view->window.width ? view_visible_rect(view) : (Rect){0});
    bool rests = view_root(view)->level != LEVEL_HIDDEN && !view_is_seen(view);
    FOR_EACH_RECORDING(recordings, recording) {
        Player *player = recording->player;
        if (!player)
            continue;
        player->is_resting |= rests;
        /* On a page that is always there, only a loop has a place on the clock. */
        player->keeps_step = view->all->engine->options.is_in_step && !player->is_chosen &&
                             !recording->has_controls && (view->page->setup.look.pace.start || player->loops);
        player->starts_at = view_start_by_clock(view);
    }
}

/* Of the documents within `page` or, if that is NULL, of all. */
static int count_awaited(const Views *views, const Page *page) {
    int count = 0;
    FOR_EACH_VIEW(views, view)
        FOR_EACH_RECORDING(&view->page->recordings, recording)
            count += recording->player && recording->is_video && !view->page->is_draft &&
                     (!page || page_is_within(view->page, page)) && player_awaits_frame(recording->player);
    return count;
}

static RecordingControls controls_of(const View *view, const PageRecording *recording) {
    const Player *player = recording->player;
    const MediaContext *media = &players_of(view)->media;
    if (!recording->has_controls || (recording->is_video && player->state == PLAYER_PLAYING &&
                                     view->all->loop->now >= player->controls_until))
        return (RecordingControls){0};
    bool fills_screen = recording->is_video && page_viewer(view->page)->plays;
    const View *button = views_find(view->all, LEVEL_BUTTON);
    return (RecordingControls){
        .position = player->state == PLAYER_ENDED ? player->recording.facts.length : player_position(player),
        .length = player->recording.facts.length,
        .volume = player->is_muted || !media->most_volume ? 0 : 100 * media->volume / media->most_volume,
        .finger = recording->is_video ? view->all->finger : LIMIT_SCREEN_SIDE,
        .inset = fills_screen && button ? rect_right(button->wanted.place) : 0,
        .is_paused = player->state != PLAYER_PLAYING,
        .has_sound = player->recording.facts.has_sound};
}

static bool controls_differ(const RecordingControls *a, const RecordingControls *b) {
    return a->position != b->position || a->length != b->length || a->volume != b->volume ||
           a->finger != b->finger || a->inset != b->inset || a->is_paused != b->is_paused ||
           a->has_sound != b->has_sound;
}

/* Returns whether it has changed. */
static bool update_overlay(const View *view, const PageRecording *recording) {
    Player *player = recording->player;
    Presentation *presentation = &player->presentation;
    RecordingControls controls = controls_of(view, recording);
    char buffer[sizeof presentation->subtitle];
    Writer subtitle = writer_over(buffer, sizeof buffer);
    bool has_picture = recording->is_video && presentation->frame.size.width && player->state != PLAYER_ENDED;
    if (has_picture && player->subtitles.count)
        subtitles_write(&player->subtitles, player_position(player) / TICKS_A_MILLISECOND, &subtitle);
    else if (has_picture)
        writer_put_string(&subtitle, player->own_subtitle);
    bool differs = controls_differ(&controls, &presentation->controls) ||
                   strcmp(writer_string(&subtitle), presentation->subtitle) != 0;
    presentation->controls = controls;
    string_set(presentation->subtitle, sizeof presentation->subtitle, slice_of(writer_string(&subtitle)));
    return differs;
}

/* Returns when its controls are due to go. */
static int64_t note_changes(View *view, PageRecording *recording) {
    const Player *player = recording->player;
    PictureId id = page_recording_id(&view->page->recordings, recording);
    bool has_frame = player->presentation.frame.size.width;
    bool is_overlay_new = update_overlay(view, recording) || has_frame != recording->had_frame;
    recording->had_frame = has_frame;
    if (recording->is_in_view && (is_overlay_new || (recording->is_video && player->has_new_frame)))
        view_note_picture(view, is_overlay_new ? id | RECORDING_OVERLAY_BIT : id);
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
    /* One that has got its still frees a decoder for the next. */
    int awaited;
    do {
        players_learn(players);
        FOR_EACH_VIEW(views, view)
            place_players(view);
        awaited = count_awaited(views, NULL);
        due = players_advance(players, now);
    } while (count_awaited(views, NULL) < awaited);
    FOR_EACH_VIEW(views, view)
        FOR_EACH_RECORDING(&view->page->recordings, recording)
            if (recording->player && !view->page->is_draft)
                due = time_earlier(due, note_changes(view, recording));
    timer_set(&playback->timer, due == NEVER ? NEVER : time_later(0, due - now));
    watch_helpers(playback);
}

void playback_note_painted(Playback *playback) {
    FOR_EACH_VIEW(playback->views, view)
        FOR_EACH_RECORDING(&view->page->recordings, recording) {
            if (!recording->player || view_root(view)->level == LEVEL_HIDDEN)
                continue;
            playback->frames_shown += recording->is_video && recording->player->has_new_frame;
            recording->player->has_new_frame = false;
        }
}

bool playback_awaits_frames(const View *view) {
    return count_awaited(view->all, view->page);
}

bool playback_take_faults(View *view) {
    bool has_any = false;
    FOR_EACH_RECORDING(&view->page->recordings, recording) {
        if (!recording->player || !recording->player->recording.fault)
            continue;
        recording->player = NULL;
        has_any = true;
    }
    return has_any;
}
