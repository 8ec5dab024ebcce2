#include "media/reel.h"

#include "base/clock.h"
#include "base/utf8.h"

enum { PATIENCE = LIMIT_CLIP_SECONDS * 1000, CLOSING_PATIENCE = 500 };
enum { SEARCH_PATIENCE = LIMIT_CLIP_SEARCH_SECONDS * 1000, MOST_TAKES = 1000 };

static void put_off_deadline(Reel *reel, int64_t milliseconds) {
    reel->helper.deadline = clock_read(CLOCK_MONOTONIC) + milliseconds;
}

bool reel_open(Reel *reel, const DocumentSet *set, const Content *content, uint64_t file_key,
               ReelOptions options) {
    FileSpan span = content_open_span(set, content);
    if (span.descriptor < 0)
        return false;
    HelperRequest request = {0};
    ClipRequest body = {.offset = span.offset,
                        .packed_size = span.packed_size,
                        .size = content->size,
                        .is_deflated = span.is_deflated,
                        .may_use_hardware = options.may_use_hardware,
                        .is_awaited = options.is_awaited};
    string_set(body.language, sizeof body.language, slice_of(set->language));
    memcpy(request.body, &body, sizeof body);
    *reel = (Reel){.helper = reel->helper, .file_key = file_key, .gave_at = clock_read(CLOCK_MONOTONIC)};
    helper_ask(&reel->helper, &request, span.descriptor, sizeof(Projection), PATIENCE);
    close(span.descriptor);
    return true;
}

static void wake_both(Projection *shared) {
    ring_wake(&shared->frames);
    ring_wake(&shared->sound);
}

void reel_close(Reel *reel) {
    Projection *shared = reel_projection(reel);
    reel->file_key = 0;
    reel->is_taken = false;
    put_off_deadline(reel, CLOSING_PATIENCE);
    if (!shared)
        return;
    shared->is_dismissed = true;
    wake_both(shared);
}

static bool is_full(const Ring *ring, uint32_t capacity) {
    return ring->is_over || ring->written - ring->read == capacity;
}

bool reel_is_settled(const Reel *reel) {
    const Projection *shared = reel_projection(reel);
    return reel->cue ? is_full(&shared->frames, FRAME_SLOTS) && is_full(&shared->sound, SOUND_BLOCKS)
                     : shared->has_facts;
}

/* While it opens the file, it works on one track after the other. */
static bool gets_on(const Reel *reel) {
    const Projection *shared = reel_projection(reel);
    bool frames_beat = shared->frames.heartbeat != reel->heartbeats[0];
    bool sound_beats = shared->sound.heartbeat != reel->heartbeats[1];
    if (!reel->cue)
        return shared->has_facts || frames_beat || sound_beats;
    return (frames_beat || is_full(&shared->frames, FRAME_SLOTS)) &&
           (sound_beats || is_full(&shared->sound, SOUND_BLOCKS));
}

/* Heartbeats alone could go on for ever, and so could frames that are of no use. */
static bool is_fruitless(Reel *reel) {
    int64_t now = clock_read(CLOCK_MONOTONIC);
    if (reel_is_settled(reel))
        reel->gave_at = now;
    return now - reel->gave_at > SEARCH_PATIENCE || reel->takes > MOST_TAKES;
}

int64_t reel_time_left(Reel *reel) {
    const Projection *shared = reel_projection(reel);
    bool is_open = shared && reel->file_key;
    if (is_open && is_fruitless(reel)) {
        put_off_deadline(reel, 0);
    } else if (is_open && gets_on(reel)) {
        reel->heartbeats[0] = shared->frames.heartbeat;
        reel->heartbeats[1] = shared->sound.heartbeat;
        put_off_deadline(reel, PATIENCE);
    }
    return helper_time_left(&reel->helper);
}

ClipFault reel_finish(Reel *reel) {
    HelperReply reply;
    HelperOutput output;
    ClipReply body;
    HelperOutcome outcome = helper_finish(&reel->helper, &reply, &output);
    helper_release_output(&output);
    *reel = (Reel){.helper = reel->helper};
    switch (outcome) {
    case HELPER_MISSING: return CLIP_LACKS_HELPER;
    case HELPER_TOO_SLOW: return CLIP_TOO_SLOW;
    case HELPER_OUT_OF_MEMORY: return CLIP_NO_MEMORY;
    case HELPER_CROWDED_OUT: return CLIP_CROWDED_OUT;
    case HELPER_CRASHED: return CLIP_CRASHED;
    case HELPER_REPLIED: break;
    }
    memcpy(&body, reply.body, sizeof body);
    return body.fault && body.fault < CLIP_FAULT_COUNT ? (ClipFault)body.fault : CLIP_DAMAGED;
}

static int64_t checked_time(int64_t time) {
    return time < 0 ? 0 : time > LONGEST_CLIP ? LONGEST_CLIP : time;
}

bool reel_facts(const Reel *reel, ClipFacts *facts) {
    enum { LONGEST_SIDE = 65535 };
    const Projection *shared = reel_projection(reel);
    if (!shared->has_facts)
        return false;
    ClipFacts told = shared->facts;
    *facts = (ClipFacts){.length = checked_time(told.length),
                         .has_sound = told.has_sound != 0,
                         .has_subtitles = told.has_subtitles != 0};
    if (told.size.width > 0 && told.size.height > 0)
        facts->size = (Size){int_min(told.size.width, LONGEST_SIDE), int_min(told.size.height, LONGEST_SIDE)};
    return true;
}

/* Sound is packed in blocks, so it often runs on a little. To play that would hold the last frame. */
int64_t reel_length(const Reel *reel) {
    enum { OVERHANG = TICKS_A_SECOND / 4, SHORTEST = TICKS_A_SECOND / 50 };
    const Projection *shared = reel_projection(reel);
    if (!shared->frames.has_end || !shared->sound.has_end)
        return 0;
    int64_t picture = checked_time(shared->frames.end), sound = checked_time(shared->sound.end);
    int64_t length = picture && sound <= picture + OVERHANG ? picture : sound;
    return length < SHORTEST ? SHORTEST : length;
}

void reel_cue(Reel *reel, int64_t time) {
    Projection *shared = reel_projection(reel);
    shared->cue_time = time;
    shared->lateness = 0;
    shared->cue = ++reel->cue;
    reel->takes = 0;
    reel->gave_at = clock_read(CLOCK_MONOTONIC);
    put_off_deadline(reel, PATIENCE);
    wake_both(shared);
}

bool reel_peek(const Reel *reel, uint32_t ahead, FrameHead *head, VideoFrame *frame) {
    Projection *shared = reel_projection(reel);
    if (shared->frames.written - reel->frames_read <= ahead)
        return false;
    uint32_t index = (reel->frames_read + ahead) % FRAME_SLOTS;
    *head = shared->heads[index];
    /* What is checked must be this copy, and not what the helper may write next. */
    atomic_signal_fence(memory_order_seq_cst);
    head->stamp.time = checked_time(head->stamp.time);
    Slice subtitle = {head->subtitle, strnlen(head->subtitle, sizeof head->subtitle - 1)};
    head->subtitle[utf8_valid_length(subtitle)] = '\0';
    *frame = (VideoFrame){0};
    if (frame_size_fits(head->size))
        *frame = (VideoFrame){head->size, frame_planes(shared->slots[index], head->size),
                              head->matrix % MATRIX_COUNT, head->has_full_range};
    return true;
}

void reel_drop_frame(Reel *reel) {
    Ring *ring = &reel_projection(reel)->frames;
    ring->read = ++reel->frames_read;
    ring_wake(ring);
}

uint32_t reel_count_taken(const Reel *reel) {
    return reel->frames_read + reel_projection(reel)->sound.read;
}

void reel_note_take(Reel *reel, int64_t position) {
    reel->takes = position == reel->taken_for ? reel->takes + 1 : 0;
    reel->taken_for = position;
    reel->gave_at = clock_read(CLOCK_MONOTONIC);
}
