#include "document/scripting/playing.h"

#include <math.h>

/* As often as browsers send `timeupdate`, in milliseconds. */
enum { UPDATE_INTERVAL = 250 };

void playing_obey(Playing *playing, Mirror *mirror, const Message *message, bool is_chosen) {
    Page *page = mirror->page;
    MediaContext *media = &page->engine->players.media;
    FOR_EACH_RECORDING(&page->recordings, recording) {
        Player *player = recording->player;
        if (recording->element != mirror_node(mirror, message, 0) || !player)
            continue;
        playing->told[recording - page->recordings.list] = 0;
        player->is_muted = message->numbers[2] != 0;
        player->loops = tree_attribute(&page->tree, recording->element, NAME_loop).data;
        if (message->numbers[3] != 0)
            player_seek(player, media, (int64_t)message_index(message, 4, UINT32_MAX) * TICKS_A_MILLISECOND);
        if (message->numbers[1] != 0)
            player_play(player, media);
        else
            player_pause(player);
        player->is_chosen |= is_chosen;
    }
}

static Message state_of(const Player *player, uint32_t number) {
    if (!player || player->recording.fault)
        return (Message){MESSAGE_PLAYBACK, .numbers = {number, PLAYER_PAUSED, true}};
    const RecordingFacts *facts = &player->recording.facts;
    int64_t position = player->state == PLAYER_ENDED ? facts->length : player_position(player);
    return (Message){MESSAGE_PLAYBACK,
                     .numbers = {number, player->state, false, (double)facts->length / TICKS_A_MILLISECOND,
                                 (double)position / TICKS_A_MILLISECOND, facts->size.width,
                                 facts->size.height}};
}

void playing_write_news(Playing *playing, const Mirror *mirror, Writer *out) {
    const PageRecordings *recordings = &mirror->page->recordings;
    FOR_EACH_RECORDING(recordings, recording) {
        const Player *player = recording->player;
        if (tree_node(&mirror->page->tree, recording->element)->frame ||
            (player && !player->recording.is_known))
            continue;
        Message state = state_of(player, mirror_number(mirror, recording->element)), coarse = state;
        coarse.numbers[4] = floor(coarse.numbers[4] / UPDATE_INTERVAL);
        uint64_t hash = hash_mix(slice_hash((Slice){(const char *)coarse.numbers, sizeof coarse.numbers}),
                                 player ? player->recording.key : 0);
        if (playing->told[recording - recordings->list] != hash)
            message_write(out, &state);
        playing->told[recording - recordings->list] = hash;
    }
}
