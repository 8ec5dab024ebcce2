#include "media/player.h"

#include "base/loop.h"
#include "base/memory.h"

/* In milliseconds. Sound is taken at least every TICK_TIME, which is well within what its ring holds. */
enum { TICK_TIME = 200, PREPARING_TIME = 5000, KEEPS_REEL = 10000, RETRY_TIME = 2000 };

void player_open(Player *player, uint64_t key, const Content *content, uint64_t file_key) {
    *player = (Player){.key = key, .content = *content, .clip.key = file_key};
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
    return player->clip.is_measured ? player->clip.facts.length : 0;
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
    int64_t end = end_by(player, player->clip.facts.length);
    return end == NEVER ? NEVER : time_later(0, end - player->position);
}

static Stamp stamp_of(const Player *player) {
    return stamp_at(player->reel ? player->reel->cue : 0, time_earlier(player->position, end_of(player) - 1),
                    length_of_round(player));
}

int64_t player_position(const Player *player) {
    return stamp_of(player).time;
}

static size_t channel_of(const Player *player, const Cinema *cinema) {
    return (size_t)(player->reel - cinema->clips.reels);
}

static void free_still(Player *player) {
    memory_release(player->still, player->sight.frame.data.bytes);
    player->still = NULL;
}

/* The frame stays on the screen until another has come. */
static void let_go_of_slot(Player *player) {
    VideoFrame *frame = &player->sight.frame;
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

static Reel *let_go_of_reel(Player *player, Cinema *cinema) {
    Reel *reel = player->reel;
    let_go_of_slot(player);
    mixer_set(&cinema->mixer, channel_of(player, cinema), (Voice){0});
    player->reel = NULL;
    return reel;
}

void player_close(Player *player, Cinema *cinema) {
    player->frame = PLAYER_FRAME_WANTED;
    if (player->reel)
        reel_close(let_go_of_reel(player, cinema));
    free_still(player);
    subtitles_close(&player->subtitles);
    player->key = 0;
}

static void cue(Player *player, Cinema *cinema) {
    int64_t position = player_position(player);
    player->passed += player->position - position;
    player->position = position;
    player->last_round = 0;
    stop_clock(player);
    let_go_of_slot(player);
    player->frame = PLAYER_FRAME_WANTED;
    if (!player->reel || !reel_projection(player->reel))
        return;
    mixer_set(&cinema->mixer, channel_of(player, cinema), (Voice){0});
    reel_projection(player->reel)->wanted_size = player->size;
    reel_cue(player->reel, position);
}

void player_seek(Player *player, Cinema *cinema, int64_t position) {
    int64_t length = player->clip.facts.length ? player->clip.facts.length : LONGEST_CLIP;
    player->position = time_later(0, time_earlier(position, length - 1));
    player->passed = player->last_round = 0;
    if (player->state == PLAYER_ENDED)
        player->state = PLAYER_PAUSED;
    player->wants_still = true;
    cue(player, cinema);
}

void player_play(Player *player, Cinema *cinema) {
    if (player->state == PLAYER_ENDED)
        player_seek(player, cinema, 0);
    player->state = PLAYER_PLAYING;
}

static void end(Player *player) {
    player->state = PLAYER_ENDED;
    stop_clock(player);
}

/* A clip that has played is tried again, since the fault may have been another's. */
static void fail(Player *player, Cinema *cinema) {
    ClipFault fault = reel_finish(let_go_of_reel(player, cinema));
    stop_clock(player);
    /* It gets its turn all the same, when the clip before it has left room. */
    if (fault == CLIP_CROWDED_OUT && player->turn != PLAYER_TURN_NOW) {
        player->turn = PLAYER_TURN_NEXT_UNPREPARED;
        return;
    }
    if (!has_run(player)) {
        clips_note_fault(&cinema->clips, &player->clip, fault);
        player->retry_at = cinema->now + 1;
        return;
    }
    if (!player->clip.is_reported)
        diagnostics_report(cinema->log, SEVERITY_WARNING, &(Source){.name = slice_of(player->path)}, NULL,
                           "it stopped playing: %s", clip_fault_text(fault));
    player->clip.is_reported = true;
    clips_note(&cinema->clips, &player->clip);
    player->frame = PLAYER_FRAME_COPIED;
    player->retry_at = cinema->now + RETRY_TIME;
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

static int64_t prepare_time(const Player *player, const Cinema *cinema) {
    if (!player->leader)
        return player->prepare_at == NEVER ? NEVER : player->prepare_at - PREPARING_TIME;
    int64_t left = player_ticks_left(player->leader);
    if (left == NEVER || !has_run(player->leader))
        return NEVER;
    bool is_near = left <= (int64_t)PREPARING_TIME * TICKS_A_MILLISECOND;
    if (!is_near && !player_is_running(player->leader))
        return NEVER;
    return cinema->now + left / TICKS_A_MILLISECOND - PREPARING_TIME;
}

bool player_awaits_frame(const Player *player) {
    bool wants_frame = !player->is_resting && (player->wants_still || player->state == PLAYER_PLAYING);
    return wants_frame && player->frame == PLAYER_FRAME_WANTED && !player->clip.fault &&
           (!player->clip.is_known || clip_has_picture(&player->clip));
}

static bool is_unseen(const Player *player, const Cinema *cinema) {
    return cinema->now < cinema->unseen_until && player->clip.is_measured;
}

static bool needs_reel(const Player *player, const Cinema *cinema) {
    if (is_unseen(player, cinema))
        return false;
    if (player->turn != PLAYER_TURN_NOW)
        return player->turn == PLAYER_TURN_NEXT && prepare_time(player, cinema) <= cinema->now;
    return should_run(player) || player_awaits_frame(player);
}

static void find_reel(Player *player, Cinema *cinema) {
    if (needs_reel(player, cinema))
        player->needed_at = cinema->now;
    else if (player->reel && (!has_run(player) || player->is_resting || is_unseen(player, cinema) ||
                              cinema->now >= player->needed_at + KEEPS_REEL))
        reel_close(let_go_of_reel(player, cinema));
    if (player->reel || !needs_reel(player, cinema) || cinema->now < player->retry_at)
        return;
    player->reel = clips_take_reel(&cinema->clips, &player->content, &player->clip);
    cue(player, cinema);
}

static void measure(Player *player, Cinema *cinema) {
    int64_t length = player->clip.is_measured ? 0 : reel_length(player->reel);
    if (!length)
        return;
    player->clip.facts.length = length;
    player->clip.is_measured = true;
    clips_note(&cinema->clips, &player->clip);
}

static int64_t position_of_stamp(const Player *player, Stamp stamp) {
    enum { MOST_ROUNDS = 1 << 25 };
    bool is_known = stamp.round < MOST_ROUNDS && (!stamp.round || length_of_round(player));
    return is_known ? stamp.round * length_of_round(player) + stamp.time : NEVER;
}

static void show_frame(Player *player, Cinema *cinema, const FrameHead *head, VideoFrame frame) {
    if (holds_slot(player))
        reel_drop_frame(player->reel);
    if (holds_slot(player) && player_is_running(player)) {
        int64_t late = time_later(0, player->position - position_of_stamp(player, head->stamp));
        reel_projection(player->reel)->lateness =
            (uint32_t)time_earlier(INT32_MAX, late / TICKS_A_MILLISECOND);
        cinema->frames_dropped += player->size.width ? head->skipped + player->has_new_frame : 0;
    }
    free_still(player);
    player->sight.frame = frame;
    memcpy(player->own_subtitle, head->subtitle, sizeof player->own_subtitle);
    player->frame = PLAYER_FRAME_BORROWED;
    player->has_new_frame = true;
}

static void take_frames(Player *player, Cinema *cinema) {
    FrameHead head;
    VideoFrame frame;
    for (int i = 0; i < FRAME_SLOTS && reel_peek(player->reel, holds_slot(player), &head, &frame); i++) {
        if (head.stamp.cue != player->reel->cue && !holds_slot(player))
            reel_drop_frame(player->reel);
        else if (!holds_slot(player) || !stamp_is_after(head.stamp, stamp_of(player)))
            show_frame(player, cinema, &head, frame);
        else
            return;
    }
}

static bool is_audible(const Player *player, const Cinema *cinema) {
    return player->clip.facts.has_sound && !player->is_muted && cinema->volume;
}

bool player_wants_speaker(const Player *player, const Cinema *cinema) {
    return is_audible(player, cinema) && player->reel &&
           (should_run(player) || player->turn != PLAYER_TURN_NOW);
}

static Voice voice_of(const Player *player, const Cinema *cinema) {
    float share = is_audible(player, cinema) ? (float)cinema->volume / 100 : 0;
    int64_t end = end_of(player);
    /* Loudness is heard by about the root of the wave's height. */
    return (Voice){reel_projection(player->reel),
                   player->reel->cue,
                   player->origin,
                   player->origin + player->position,
                   end == NEVER ? NEVER : player->origin + end,
                   length_of_round(player),
                   share * share};
}

/* Takes what is due. Returns whether enough is there to play on from. */
static bool take_from_reel(Player *player, Cinema *cinema) {
    const Projection *shared = reel_projection(player->reel);
    measure(player, cinema);
    take_frames(player, cinema);
    Voice voice = voice_of(player, cinema);
    bool has_sound = mixer_pass(&cinema->mixer, &voice, time_earlier(player->position, end_of(player) - 1));
    bool has_frames = holds_slot(player) && reel_peek(player->reel, 1, &(FrameHead){0}, &(VideoFrame){0});
    return (has_sound || shared->sound.is_over) && (has_frames || shared->frames.is_over);
}

/* What a script sees must not depend on how fast the helper is, so each step waits until that has done all it
 * can. */
static bool follow_reel(Player *player, Cinema *cinema) {
    Reel *reel = player->reel;
    bool waits = cinema->clips.jobs->waits;
    while (reel_time_left(reel)) {
        if (waits && !reel_is_settled(reel)) {
            helper_await_sign(&reel->helper);
            continue;
        }
        uint32_t before = reel_count_taken(reel);
        bool is_ready = take_from_reel(player, cinema);
        bool has_taken = reel_count_taken(reel) != before;
        if (has_taken)
            reel_note_take(reel, player->position);
        /* One that stands still has no timer, and gets no sign for a ring that was refilled meanwhile. */
        if (!has_taken || (!waits && player_is_running(player)))
            return is_ready;
    }
    fail(player, cinema);
    return false;
}

static void start(Player *player, const Cinema *cinema) {
    const Player *leader = player->leader;
    /* The device has been given its next moments already. */
    int64_t delay = cinema->has_speaker && is_audible(player, cinema) ? 2 * MIXER_TICKS : 0;
    player->origin = (leader ? leader->origin + end_of(leader) : cinema->time + delay) - player->position;
    player->clock = player->turn == PLAYER_TURN_NOW ? PLAYER_CLOCK_RUNNING : PLAYER_CLOCK_SCHEDULED;
}

static void follow_clock(Player *player, const Cinema *cinema) {
    if (player_is_running(player))
        player->position = time_later(player->position, cinema->time - player->origin);
    if (!should_run(player))
        stop_clock(player);
    if (player->loops && length_of_round(player))
        player->last_round = stamp_of(player).round;
}

static void follow_size(Player *player, Cinema *cinema) {
    Size size = player->size, had = player->sight.frame.size;
    if (player->reel && reel_projection(player->reel) && size.width)
        reel_projection(player->reel)->wanted_size = size;
    bool differs = had.width && size.width && (size.width != had.width || size.height != had.height);
    if (differs && player->frame != PLAYER_FRAME_WANTED && !player_is_running(player) &&
        cinema->now >= player->retry_at)
        cue(player, cinema);
    if (player->is_resting && player->still && !has_run(player)) {
        free_still(player);
        player->sight.frame = (VideoFrame){0};
        player->frame = PLAYER_FRAME_WANTED;
    }
}

static int64_t time_of_position(const Player *player, const Cinema *cinema, int64_t position) {
    if (position == NEVER)
        return NEVER;
    int64_t ticks = player->origin + position - cinema->time;
    return cinema->now + time_later(1, (ticks + TICKS_A_MILLISECOND - 1) / TICKS_A_MILLISECOND);
}

static int64_t next_due(const Player *player, const Cinema *cinema) {
    int64_t due = player->turn != PLAYER_TURN_NOW && !player->reel ? prepare_time(player, cinema) : NEVER;
    due = due > cinema->now ? due : NEVER;
    if (player->retry_at > cinema->now)
        due = time_earlier(due, player->retry_at);
    if (is_unseen(player, cinema))
        due = time_earlier(due, cinema->unseen_until);
    if (!player_is_running(player))
        return player->reel && !needs_reel(player, cinema) ? time_earlier(due, player->needed_at + KEEPS_REEL)
                                                           : due;
    due = time_earlier(due, time_of_position(player, cinema, end_of(player)));
    FrameHead head;
    if (player->reel && reel_peek(player->reel, 1, &head, &(VideoFrame){0}))
        due = time_earlier(due, time_of_position(player, cinema, position_of_stamp(player, head.stamp)));
    return player->reel ? time_earlier(due, cinema->now + TICK_TIME) : due;
}

int64_t player_advance(Player *player, Cinema *cinema) {
    if (player->clip.is_known && !player->clip.fault) {
        follow_clock(player, cinema);
        follow_size(player, cinema);
        find_reel(player, cinema);
    }
    if (player->reel)
        helper_set_ahead(&player->reel->helper, player->turn != PLAYER_TURN_NOW);
    bool is_ready = player->reel ? follow_reel(player, cinema) : is_unseen(player, cinema);
    is_ready &= !(cinema->awaits_speaker && player_wants_speaker(player, cinema));
    if (is_ready && !player_is_running(player) && should_run(player))
        start(player, cinema);
    if (player->clip.fault || (player_is_running(player) && player->position >= end_of(player))) {
        player->position = time_earlier(player->position, end_of(player));
        end(player);
    }
    if (player->reel)
        mixer_set(&cinema->mixer, channel_of(player, cinema),
                  player_is_running(player) ? voice_of(player, cinema) : (Voice){0});
    return next_due(player, cinema);
}
