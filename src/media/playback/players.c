#include "media/playback/players.h"

#include "platform/loop.h"
#include "platform/memory.h"

#define FOR_EACH_PLAYER(players, player) \
    for (Player *player = (players)->list; player && player < (players)->list + (players)->count; player++)

void players_open(Players *players, const DocumentSet *set, JobQueue *jobs, const Diagnostics *log) {
    recordings_open(&players->media.recordings, set, jobs);
    mixer_open(&players->media.mixer);
    players->media.log = log;
    players->media.volume = players->media.most_volume = 100;
}

void players_close(Players *players) {
    FOR_EACH_PLAYER(players, player)
        if (player->key)
            player_close(player, &players->media);
    memory_release(players->list, MOST_PLAYERS * sizeof(Player));
    recordings_close(&players->media.recordings);
}

Player *players_add(Players *players, const Content *content, uint64_t file_key) {
    if (!players->list && !(players->list = memory_reserve(MOST_PLAYERS * sizeof(Player))))
        return NULL;
    size_t index = 0;
    while (index < players->count && players->list[index].key)
        index++;
    if (index == MOST_PLAYERS)
        return NULL;
    players->count += index == players->count;
    players->owners[index].document = NULL;
    players->owners[index].is_unclaimed = false;
    player_open(&players->list[index], file_key, content, file_key);
    return &players->list[index];
}

void players_remove(Players *players, Player *player) {
    if (!player)
        return;
    player_close(player, &players->media);
    FOR_EACH_PLAYER(players, other)
        if (other->leader == player)
            other->leader = NULL;
}

void players_promote(Players *players, Player *player) {
    /* If its leader was cut short, it does not wait for that one's end. */
    bool has_begun =
        player_is_running(player) && player->origin + player->position <= players->media.time + MIXER_TICKS;
    player->clock = has_begun ? PLAYER_CLOCK_RUNNING : PLAYER_CLOCK_UNSTARTED;
    player->turn = PLAYER_TURN_NOW;
    player->leader = NULL;
}

void players_unclaim(Players *players, const void *document) {
    for (size_t i = 0; i < players->count; i++)
        players->owners[i].is_unclaimed |= players->owners[i].document == document;
}

void players_forget(Players *players, const void *document) {
    FOR_EACH_PLAYER(players, player)
        if (player->key && players->owners[player - players->list].document == document)
            players_remove(players, player);
}

static void remove_unclaimed(Players *players) {
    FOR_EACH_PLAYER(players, player)
        if (player->key && players->owners[player - players->list].is_unclaimed)
            players_remove(players, player);
}

Player *players_claim(Players *players, const void *document, uint64_t key, const Content *content,
                      uint64_t file_key, bool *is_new) {
    Player *found = NULL;
    key = hash_mix(key, file_key);
    FOR_EACH_PLAYER(players, player)
        if (player->key == key && players->owners[player - players->list].document == document)
            found = player;
    *is_new = !found;
    if (!found && !(found = players_add(players, content, file_key)))
        return NULL;
    found->key = key;
    found->content.inside = content->inside;
    players->owners[found - players->list].document = document;
    players->owners[found - players->list].is_unclaimed = false;
    return found;
}

void players_learn(Players *players) {
    Recordings *recordings = &players->media.recordings;
    recordings_gather(recordings);
    remove_unclaimed(players);
    FOR_EACH_PLAYER(players, player)
        if (player->key && !player->recording.is_known)
            player->recording = recordings_about(recordings, NULL, &player->content, player->recording.key);
}

static int64_t advance_those(Players *players, bool are_up_next) {
    int64_t due = NEVER;
    FOR_EACH_PLAYER(players, player) {
        if (!player->key || (player->turn != PLAYER_TURN_NOW) != are_up_next)
            continue;
        bool had_ended = player->state == PLAYER_ENDED;
        due = time_earlier(due, player_advance(player, &players->media));
        players->has_ending |= player->state == PLAYER_ENDED && !had_ended;
    }
    return due;
}

int64_t players_advance(Players *players, int64_t now) {
    MediaContext *media = &players->media;
    media->now = now;
    media->time = mixer_time(&media->mixer, now);
    int64_t due = advance_those(players, false);
    due = time_earlier(due, advance_those(players, true));
    return time_earlier(due, recordings_tidy(&media->recordings, now));
}

bool players_have_follower(const Players *players, const Player *leader) {
    FOR_EACH_PLAYER(players, player)
        if (player->key && player->leader == leader)
            return true;
    return false;
}

bool players_want_speaker(const Players *players) {
    FOR_EACH_PLAYER(players, player)
        if (player->key && player_wants_speaker(player, &players->media))
            return true;
    return players->media.has_speech;
}
