#include "kiosk/show/music.h"

#include "kiosk/show/slide_recordings.h"
#include "shell/compositor/playback.h"

static const Slide *tune_at(const Music *music, int index) {
    return POOL_AT(&music->playlist->tunes, Slide, index);
}

static bool is_due(const Music *music, int index) {
    return slide_is_due(tune_at(music, index), loop_unix_time(music->view->all->loop));
}

static Player *open_tune(const Music *music, int index) {
    Engine *engine = music->view->page->engine;
    Recordings *recordings = &engine->players.media.recordings;
    SlideFile file;
    if (!is_due(music, index) || !slide_file_find(&file, &engine->set, tune_at(music, index)))
        return NULL;
    Recording recording = recordings_about(recordings, NULL, &file.content, file.key);
    if (!recording.fault)
        return players_add(&engine->players, &file.content, file.key);
    if (!recording.is_reported)
        diagnostics_report(&engine->diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(file.path)},
                           NULL, "it cannot be played: %s", recording_fault_text(recording.fault));
    recording.is_reported = true;
    recordings_note(recordings, &recording);
    return NULL;
}

static Tune find_from(const Music *music, int first) {
    int count = (int)music->playlist->tunes.count;
    Tune tune = {0};
    for (int tried = 0; tried < count && !tune.player; tried++) {
        tune.index = (first + tried) % count;
        tune.player = open_tune(music, tune.index);
    }
    return tune;
}

void music_stop(Music *music) {
    players_remove(players_of(music->view), music->next.player);
    players_remove(players_of(music->view), music->current.player);
    music->current = music->next = (Tune){0};
}

static void move_on(Music *music) {
    Players *players = players_of(music->view);
    players_remove(players, music->current.player);
    music->current = music->next;
    music->next = (Tune){0};
    if (music->current.player)
        players_promote(players, music->current.player);
}

static bool is_over(const Music *music, Tune tune) {
    return tune.player && (tune.player->state == PLAYER_ENDED || !is_due(music, tune.index));
}

void music_follow(Music *music) {
    if (!music->playlist->tunes.count)
        return;
    while (is_over(music, music->current))
        move_on(music);
    if (!music->current.player)
        music->current = find_from(music, 0);
    Player *player = music->current.player;
    if (!player)
        return;
    const Player *slide = page_own_player(music->view->page);
    if (player->state == PLAYER_PAUSED)
        player->state = PLAYER_PLAYING;
    player->is_resting = music->view->all->is_blank || (slide && slide->recording.facts.has_sound);
    if (!music->next.player)
        music->next = find_from(music, music->current.index + 1);
    if (music->next.player && music->next.player->turn == PLAYER_TURN_NOW)
        music->next.player->turn = PLAYER_TURN_NEXT;
    if (music->next.player)
        music->next.player->leader = player;
}
