/* player_advance does everything, in this order: it moves the position by the clock, takes or gives back a
 * decoder, takes the frames and sound that are due, and starts the clock once enough has come. */
#include "media/playback/player.h"

#include "platform/loop.h"
#include "platform/memory.h"

#include <stdlib.h>

/* In milliseconds. Sound is taken at least every TICK_TIME, which is well within what its ring holds. */
enum { TICK_TIME = 200, PREPARING_TIME = 5000, KEEPS_DECODER = 10000, RETRY_TIME = 2000 };

void player_open(Player *player, uint64_t key, const Content *content, uint64_t file_key) {
    *player = (Player){.key = key, .content = *content, .recording.key = file_key};
    string_set(player->path, sizeof player->path, slice_of(content->path));
    player->content.path = player->path;
}

static bool has_run(const Player *player) {
    return player->clock == PLAYER_CLOCK_RUNNING || player->clock == PLAYER_CLOCK_STOPPED;
}

static void stop_clock(Player *player) {
    player->clock = has_run(player) ? PLAYER_CLOCK_STOPPED : PLAYER_CLOCK_UNSTARTED;
}

static bool holds_slot(const Player *player) {
    return player->frame == PLAYER_FRAME_BORROWED;
}

/* 0 until the helper has been to its end. */
static int64_t length_of_round(const Player *player) {
    return player->recording.is_measured ? player->recording.facts.length : 0;
}

static int64_t end_by(const Player *player, int64_t length) {
    if (player->loops)
        return player->stop_at ? time_later(1, player->stop_at - player->passed) : NEVER;
    return length ? (player->last_round + 1) * length : NEVER;
}

static int64_t end_of(const Player *player) {
    return end_by(player, length_of_round(player));
}

int64_t player_ticks_left(const Player *player) {
    int64_t end = end_by(player, player->recording.facts.length);
    return end == NEVER ? NEVER : time_later(0, end - player->position);
}

static Stamp stamp_of(const Player *player) {
    return stamp_at(player->decoder ? player->decoder->cue : 0,
                    time_earlier(player->position, end_of(player) - 1), length_of_round(player));
}

int64_t player_position(const Player *player) {
    return stamp_of(player).time;
}

static size_t channel_of(const Player *player, const MediaContext *media) {
    return (size_t)(player->decoder - media->recordings.decoders);
}

static void free_still(Player *player) {
    memory_release(player->still, player->presentation.frame.data.bytes);
    player->still = NULL;
}

/* The frame stays on the screen until another has come. */
static void let_go_of_slot(Player *player) {
    VideoFrame *frame = &player->presentation.frame;
    if (!holds_slot(player))
        return;
    player->frame = PLAYER_FRAME_COPIED;
    player->still = frame->size.width ? memory_reserve(frame->data.bytes) : NULL;
    if (player->still)
        frame->data =
            frame_planes(memcpy(player->still, frame->data.planes[0], frame->data.bytes), frame->size);
    else
        *frame = (VideoFrame){0};
}

static MediaDecoder *let_go_of_decoder(Player *player, MediaContext *media) {
    MediaDecoder *decoder = player->decoder;
    let_go_of_slot(player);
    mixer_set(&media->mixer, channel_of(player, media), (Voice){0});
    player->decoder = NULL;
    return decoder;
}

void player_close(Player *player, MediaContext *media) {
    player->frame = PLAYER_FRAME_WANTED;
    if (player->decoder)
        media_decoder_close(let_go_of_decoder(player, media));
    free_still(player);
    subtitles_close(&player->subtitles);
    player->key = 0;
}

static void cue(Player *player, MediaContext *media) {
    int64_t position = player_position(player);
    player->passed += player->position - position;
    player->position = position;
    player->last_round = 0;
    stop_clock(player);
    let_go_of_slot(player);
    player->frame = PLAYER_FRAME_WANTED;
    if (!player->decoder || !decoder_rings(player->decoder))
        return;
    mixer_set(&media->mixer, channel_of(player, media), (Voice){0});
    decoder_rings(player->decoder)->wanted_size = player->size;
    decoder_rings(player->decoder)->wanted_part = player->part;
    decoder_cue(player->decoder, position);
}

void player_seek(Player *player, MediaContext *media, int64_t position) {
    int64_t length = player->recording.facts.length ? player->recording.facts.length : LONGEST_RECORDING;
    player->position = time_later(0, time_earlier(position, length - 1));
    player->passed = player->last_round = 0;
    if (player->state == PLAYER_ENDED)
        player->state = PLAYER_PAUSED;
    player->wants_still = true;
    cue(player, media);
}

void player_play(Player *player, MediaContext *media) {
    if (player->state == PLAYER_ENDED)
        player_seek(player, media, 0);
    player->state = PLAYER_PLAYING;
}

static void end(Player *player) {
    player->state = PLAYER_ENDED;
    stop_clock(player);
}

/* A recording that has played is tried again, since the fault may have been another's. */
static void fail(Player *player, MediaContext *media) {
    RecordingFault fault = decoder_finish(let_go_of_decoder(player, media));
    stop_clock(player);
    /* It gets its turn all the same, when the recording before it has left room. */
    if (fault == RECORDING_CROWDED_OUT && player->turn != PLAYER_TURN_NOW) {
        player->turn = PLAYER_TURN_NEXT_UNPREPARED;
        return;
    }
    if (!has_run(player)) {
        recordings_note_fault(&media->recordings, &player->recording, fault);
        player->retry_at = media->now + 1;
        return;
    }
    if (!player->recording.is_reported)
        diagnostics_report(media->log, SEVERITY_WARNING, &(Source){.name = slice_of(player->path)}, NULL,
                           "it stopped playing: %s", recording_fault_text(fault));
    player->recording.is_reported = true;
    recordings_note(&media->recordings, &player->recording);
    player->frame = PLAYER_FRAME_COPIED;
    player->retry_at = media->now + RETRY_TIME;
    if (player->loops && !player->stop_at)
        player->position = 0;
    else
        end(player);
}

static bool should_run(const Player *player) {
    if (player->turn == PLAYER_TURN_NOW)
        return player->state == PLAYER_PLAYING && !player->is_resting;
    const Player *leader = player->leader;
    return leader && (leader->state == PLAYER_ENDED ? player_is_running(player)
                                                    : player_is_running(leader) && end_of(leader) != NEVER);
}

static int64_t prepare_time(const Player *player, const MediaContext *media) {
    if (!player->leader)
        return player->prepare_at == NEVER ? NEVER : player->prepare_at - PREPARING_TIME;
    int64_t left = player_ticks_left(player->leader);
    if (left == NEVER || !has_run(player->leader))
        return NEVER;
    bool is_near = left <= (int64_t)PREPARING_TIME * TICKS_A_MILLISECOND;
    if (!is_near && !player_is_running(player->leader))
        return NEVER;
    return media->now + left / TICKS_A_MILLISECOND - PREPARING_TIME;
}

bool player_awaits_frame(const Player *player) {
    bool wants_frame = !player->is_resting && (player->wants_still || player->state == PLAYER_PLAYING);
    return wants_frame && player->frame == PLAYER_FRAME_WANTED && !player->recording.fault &&
           (!player->recording.is_known || recording_has_picture(&player->recording));
}

static bool is_unseen(const Player *player, const MediaContext *media) {
    return media->now < media->unseen_until && player->recording.is_measured;
}

static bool needs_decoder(const Player *player, const MediaContext *media) {
    if (is_unseen(player, media))
        return false;
    if (player->turn != PLAYER_TURN_NOW)
        return player->turn == PLAYER_TURN_NEXT && prepare_time(player, media) <= media->now;
    return should_run(player) || player_awaits_frame(player);
}

static void find_decoder(Player *player, MediaContext *media) {
    if (needs_decoder(player, media))
        player->needed_at = media->now;
    else if (player->decoder && (!has_run(player) || player->is_resting || is_unseen(player, media) ||
                                 media->now >= player->needed_at + KEEPS_DECODER))
        media_decoder_close(let_go_of_decoder(player, media));
    if (player->decoder || !needs_decoder(player, media) || media->now < player->retry_at)
        return;
    player->decoder = recordings_take_decoder(&media->recordings, &player->content, &player->recording);
    cue(player, media);
}

static void measure(Player *player, MediaContext *media) {
    int64_t length = player->recording.is_measured ? 0 : decoder_length(player->decoder);
    if (!length)
        return;
    player->recording.facts.length = length;
    player->recording.is_measured = true;
    recordings_note(&media->recordings, &player->recording);
}

static int64_t position_of_stamp(const Player *player, Stamp stamp) {
    enum { MOST_ROUNDS = 1 << 25 };
    bool is_known = stamp.round < MOST_ROUNDS && (!stamp.round || length_of_round(player));
    return is_known ? stamp.round * length_of_round(player) + stamp.time : NEVER;
}

static void show_frame(Player *player, MediaContext *media, const FrameHead *head, VideoFrame frame) {
    if (holds_slot(player))
        decoder_drop_frame(player->decoder);
    if (holds_slot(player) && player_is_running(player)) {
        int64_t late = time_later(0, player->position - position_of_stamp(player, head->stamp));
        decoder_rings(player->decoder)->lateness =
            (uint32_t)time_earlier(INT32_MAX, late / TICKS_A_MILLISECOND);
        media->frames_dropped += player->size.width ? head->skipped + player->has_new_frame : 0;
    }
    free_still(player);
    player->presentation.frame = frame;
    memcpy(player->own_subtitle, head->subtitle, sizeof player->own_subtitle);
    player->frame = PLAYER_FRAME_BORROWED;
    player->has_new_frame = true;
}

static void take_frames(Player *player, MediaContext *media) {
    FrameHead head;
    VideoFrame frame;
    for (int i = 0; i < FRAME_SLOTS && decoder_peek(player->decoder, holds_slot(player), &head, &frame);
         i++) {
        if (head.stamp.cue != player->decoder->cue && !holds_slot(player))
            decoder_drop_frame(player->decoder);
        else if (!holds_slot(player) || !stamp_is_after(head.stamp, stamp_of(player)))
            show_frame(player, media, &head, frame);
        else
            return;
    }
}

static bool is_audible(const Player *player, const MediaContext *media) {
    return player->recording.facts.has_sound && !player->is_muted && media->volume;
}

bool player_wants_speaker(const Player *player, const MediaContext *media) {
    return is_audible(player, media) && player->decoder &&
           (should_run(player) || player->turn != PLAYER_TURN_NOW);
}

static Voice voice_of(const Player *player, const MediaContext *media) {
    float share = is_audible(player, media) ? (float)media->volume / 100 : 0;
    int64_t end = end_of(player);
    /* Loudness is heard by about the root of the wave's height. */
    return (Voice){decoder_rings(player->decoder),
                   player->decoder->cue,
                   player->origin,
                   player->origin + player->position,
                   end == NEVER ? NEVER : player->origin + end,
                   length_of_round(player),
                   share * share};
}

/* Takes what is due. Returns whether enough is there to play on from. */
static bool take_from_decoder(Player *player, MediaContext *media) {
    const DecoderRings *shared = decoder_rings(player->decoder);
    measure(player, media);
    take_frames(player, media);
    Voice voice = voice_of(player, media);
    bool has_sound = mixer_pass(&media->mixer, &voice, time_earlier(player->position, end_of(player) - 1));
    bool has_frames =
        holds_slot(player) && decoder_peek(player->decoder, 1, &(FrameHead){0}, &(VideoFrame){0});
    return (has_sound || shared->sound.is_over) && (has_frames || shared->frames.is_over);
}

/* What a script sees must not depend on how fast the helper is, so each step waits until that has done all it
 * can. */
static bool follow_decoder(Player *player, MediaContext *media) {
    MediaDecoder *decoder = player->decoder;
    bool waits = media->recordings.jobs->waits;
    while (decoder_time_left(decoder)) {
        if (waits && !decoder_is_settled(decoder)) {
            helper_await_sign(&decoder->helper);
            continue;
        }
        uint32_t before = decoder_count_taken(decoder);
        bool is_ready = take_from_decoder(player, media);
        bool has_taken = decoder_count_taken(decoder) != before;
        if (has_taken)
            decoder_note_take(decoder, player->position);
        /* One that stands still has no timer, and gets no sign for a ring that was refilled meanwhile. */
        if (!has_taken || (!waits && player_is_running(player)))
            return is_ready;
    }
    fail(player, media);
    return false;
}

/* Where the clock has it, `lead` from now. A loop goes by the length that the file states, since the true one
 * is known only to a screen that has been to its end. */
static int64_t position_by_clock(const Player *player, const MediaContext *media, int64_t lead) {
    int64_t gone = (media->now - player->starts_at) * TICKS_A_MILLISECOND + lead,
            round = player->recording.facts.stated_length;
    return player->loops && round ? gone % round : gone;
}

/* How far it is behind the clock, in ticks. Of one that loops, the nearest round counts. */
static int64_t lag_of(const Player *player, const MediaContext *media) {
    int64_t at = player_is_running(player) ? media->time - player->origin : player->position;
    int64_t lag = position_by_clock(player, media, 0) - at, length = player->recording.facts.length;
    return player->loops && length ? ((lag + length / 2) % length + length) % length - length / 2 : lag;
}

/* One that stands still is put a little ahead of the clock, so that its decoder is ready when that comes. One
 * that runs is sped up or slowed down, unless that would take minutes. */
static void keep_step(Player *player, MediaContext *media) {
    enum {
        LEAD = 300 * TICKS_A_MILLISECOND,
        FAR_OFF = 5 * TICKS_A_SECOND,
        NEAR_ENOUGH = 4 * TICKS_A_MILLISECOND,
        GENTLENESS = 20
    };
    int64_t lag = lag_of(player, media), passed = (media->now - player->corrected_at) * TICKS_A_MILLISECOND;
    int64_t length = player->recording.facts.length, lead = media->recordings.jobs->waits ? 0 : LEAD;
    player->corrected_at = media->now;
    bool is_placed = player_is_running(player)
                         ? llabs(lag) <= FAR_OFF
                         : lag >= -2 * lead && lag <= (player->decoder ? FAR_OFF : 0) + lead;
    if (!is_placed && length && media->now >= player->starts_at) {
        player_seek(player, media, position_by_clock(player, media, lead));
    } else if (player_is_running(player) && llabs(lag) > (lead ? NEAR_ENOUGH : 0)) {
        int64_t step = time_earlier(llabs(lag), passed / GENTLENESS);
        player->origin -= lag > 0 ? step : -step;
    }
}

static void start(Player *player, const MediaContext *media) {
    const Player *leader = player->leader;
    /* The device has been given its next moments already. */
    int64_t delay = media->has_speaker && is_audible(player, media) ? 2 * MIXER_TICKS : 0;
    player->origin = (leader ? leader->origin + end_of(leader) : media->time + delay) - player->position;
    if (player->keeps_step)
        player->origin = media->time - player->position - lag_of(player, media);
    player->clock = player->turn == PLAYER_TURN_NOW ? PLAYER_CLOCK_RUNNING : PLAYER_CLOCK_SCHEDULED;
}

static void follow_clock(Player *player, const MediaContext *media) {
    if (player_is_running(player))
        player->position = time_later(player->position, media->time - player->origin);
    if (!should_run(player))
        stop_clock(player);
    if (player->loops && length_of_round(player))
        player->last_round = stamp_of(player).round;
}

static void follow_size(Player *player, MediaContext *media) {
    Size size = player->size, had = player->presentation.frame.whole;
    if (player->decoder && decoder_rings(player->decoder) && size.width) {
        decoder_rings(player->decoder)->wanted_size = size;
        decoder_rings(player->decoder)->wanted_part = player->part;
    }
    bool differs = had.width && size.width && (size.width != had.width || size.height != had.height);
    if (differs && player->frame != PLAYER_FRAME_WANTED && !player_is_running(player) &&
        media->now >= player->retry_at)
        cue(player, media);
    if (player->is_resting && player->still && !has_run(player)) {
        free_still(player);
        player->presentation.frame = (VideoFrame){0};
        player->frame = PLAYER_FRAME_WANTED;
    }
}

static int64_t time_of_position(const Player *player, const MediaContext *media, int64_t position) {
    if (position == NEVER)
        return NEVER;
    int64_t ticks = player->origin + position - media->time;
    return media->now + time_later(1, (ticks + TICKS_A_MILLISECOND - 1) / TICKS_A_MILLISECOND);
}

static int64_t next_due(const Player *player, const MediaContext *media) {
    int64_t due = player->turn != PLAYER_TURN_NOW && !player->decoder ? prepare_time(player, media) : NEVER;
    due = due > media->now ? due : NEVER;
    if (player->retry_at > media->now)
        due = time_earlier(due, player->retry_at);
    if (is_unseen(player, media))
        due = time_earlier(due, media->unseen_until);
    if (!player_is_running(player))
        return player->decoder && !needs_decoder(player, media)
                   ? time_earlier(due, player->needed_at + KEEPS_DECODER)
                   : due;
    due = time_earlier(due, time_of_position(player, media, end_of(player)));
    FrameHead head;
    if (player->decoder && decoder_peek(player->decoder, 1, &head, &(VideoFrame){0}))
        due = time_earlier(due, time_of_position(player, media, position_of_stamp(player, head.stamp)));
    return player->decoder ? time_earlier(due, media->now + TICK_TIME) : due;
}

int64_t player_advance(Player *player, MediaContext *media) {
    if (player->recording.is_known && !player->recording.fault) {
        if (player->keeps_step && should_run(player))
            keep_step(player, media);
        follow_clock(player, media);
        follow_size(player, media);
        find_decoder(player, media);
    }
    if (player->decoder)
        helper_set_ahead(&player->decoder->helper, player->turn != PLAYER_TURN_NOW);
    bool is_ready = player->decoder ? follow_decoder(player, media) : is_unseen(player, media);
    is_ready &= !(media->awaits_speaker && player_wants_speaker(player, media));
    if (is_ready && !player_is_running(player) && should_run(player))
        start(player, media);
    if (player->recording.fault || (player_is_running(player) && player->position >= end_of(player))) {
        player->position = time_earlier(player->position, end_of(player));
        end(player);
    }
    if (player->decoder)
        mixer_set(&media->mixer, channel_of(player, media),
                  player_is_running(player) ? voice_of(player, media) : (Voice){0});
    return next_due(player, media);
}
