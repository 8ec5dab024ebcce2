#include "media/playback/decoder.h"

#include "base/utf8.h"
#include "platform/clock.h"
#include "platform/words.h"

enum { PATIENCE = LIMIT_RECORDING_SECONDS * 1000, CLOSING_PATIENCE = 500 };
enum { SEARCH_PATIENCE = LIMIT_RECORDING_SEARCH_SECONDS * 1000, MOST_TAKES = 1000 };

static void put_off_deadline(MediaDecoder *decoder, int64_t milliseconds) {
    decoder->helper.deadline = clock_read(CLOCK_MONOTONIC) + milliseconds;
}

bool decoder_open(MediaDecoder *decoder, const DocumentSet *set, const Content *content, uint64_t file_key,
                  DecoderOptions options) {
    FileSpan span = content_open_span(set, content);
    if (span.descriptor < 0)
        return false;
    HelperRequest request = {0};
    RecordingRequest body = {.offset = span.offset,
                             .packed_size = span.packed_size,
                             .size = content->size,
                             .is_deflated = span.is_deflated,
                             .may_use_hardware = options.may_use_hardware,
                             .is_awaited = options.is_awaited};
    string_set(body.language, sizeof body.language, slice_of(words_language()));
    memcpy(request.body, &body, sizeof body);
    *decoder = (MediaDecoder){
        .helper = decoder->helper, .file_key = file_key, .gave_at = clock_read(CLOCK_MONOTONIC)};
    helper_ask(&decoder->helper, &request, span.descriptor, sizeof(DecoderRings), PATIENCE);
    close(span.descriptor);
    return true;
}

static void wake_both(DecoderRings *shared) {
    ring_wake(&shared->frames);
    ring_wake(&shared->sound);
}

void media_decoder_close(MediaDecoder *decoder) {
    DecoderRings *shared = decoder_rings(decoder);
    decoder->file_key = 0;
    decoder->is_taken = false;
    put_off_deadline(decoder, CLOSING_PATIENCE);
    if (!shared)
        return;
    shared->is_dismissed = true;
    wake_both(shared);
}

static bool is_full(const Ring *ring, uint32_t capacity) {
    return ring->is_over || ring->written - ring->read == capacity;
}

bool decoder_is_settled(const MediaDecoder *decoder) {
    const DecoderRings *shared = decoder_rings(decoder);
    return decoder->cue ? is_full(&shared->frames, FRAME_SLOTS) && is_full(&shared->sound, SOUND_BLOCKS)
                        : shared->has_facts;
}

/* While it opens the file, it works on one track after the other. */
static bool gets_on(const MediaDecoder *decoder) {
    const DecoderRings *shared = decoder_rings(decoder);
    bool frames_beat = shared->frames.heartbeat != decoder->heartbeats[0];
    bool sound_beats = shared->sound.heartbeat != decoder->heartbeats[1];
    if (!decoder->cue)
        return shared->has_facts || frames_beat || sound_beats;
    return (frames_beat || is_full(&shared->frames, FRAME_SLOTS)) &&
           (sound_beats || is_full(&shared->sound, SOUND_BLOCKS));
}

/* Heartbeats alone could go on for ever, and so could frames that are of no use. */
static bool is_fruitless(MediaDecoder *decoder) {
    int64_t now = clock_read(CLOCK_MONOTONIC);
    if (decoder_is_settled(decoder))
        decoder->gave_at = now;
    return now - decoder->gave_at > SEARCH_PATIENCE || decoder->takes > MOST_TAKES;
}

int64_t decoder_time_left(MediaDecoder *decoder) {
    const DecoderRings *shared = decoder_rings(decoder);
    bool is_open = shared && decoder->file_key;
    if (is_open && is_fruitless(decoder)) {
        put_off_deadline(decoder, 0);
    } else if (is_open && gets_on(decoder)) {
        decoder->heartbeats[0] = shared->frames.heartbeat;
        decoder->heartbeats[1] = shared->sound.heartbeat;
        put_off_deadline(decoder, PATIENCE);
    }
    return helper_time_left(&decoder->helper);
}

RecordingFault decoder_finish(MediaDecoder *decoder) {
    HelperReply reply;
    HelperOutput output;
    RecordingReply body;
    HelperOutcome outcome = helper_finish(&decoder->helper, &reply, &output);
    helper_release_output(&output);
    *decoder = (MediaDecoder){.helper = decoder->helper};
    switch (outcome) {
    case HELPER_MISSING: return RECORDING_LACKS_HELPER;
    case HELPER_TOO_SLOW: return RECORDING_TOO_SLOW;
    case HELPER_OUT_OF_MEMORY: return RECORDING_NO_MEMORY;
    case HELPER_CROWDED_OUT: return RECORDING_CROWDED_OUT;
    case HELPER_CRASHED: return RECORDING_CRASHED;
    case HELPER_REPLIED: break;
    }
    memcpy(&body, reply.body, sizeof body);
    return body.fault && body.fault < RECORDING_FAULT_COUNT ? (RecordingFault)body.fault : RECORDING_DAMAGED;
}

static int64_t checked_time(int64_t time) {
    return time < 0 ? 0 : time > LONGEST_RECORDING ? LONGEST_RECORDING : time;
}

bool decoder_facts(const MediaDecoder *decoder, RecordingFacts *facts) {
    enum { LONGEST_SIDE = 65535 };
    const DecoderRings *shared = decoder_rings(decoder);
    if (!shared->has_facts)
        return false;
    RecordingFacts told = shared->facts;
    *facts = (RecordingFacts){.length = checked_time(told.length),
                              .stated_length = checked_time(told.length),
                              .is_too_heavy = !!told.is_too_heavy,
                              .has_sound = told.has_sound != 0,
                              .has_subtitles = told.has_subtitles != 0};
    if (told.size.width > 0 && told.size.height > 0)
        facts->size = (Size){int_min(told.size.width, LONGEST_SIDE), int_min(told.size.height, LONGEST_SIDE)};
    return true;
}

/* Sound is packed in blocks, so it often runs on a little. To play that would hold the last frame. */
int64_t decoder_length(const MediaDecoder *decoder) {
    enum { OVERHANG = TICKS_A_SECOND / 4, SHORTEST = TICKS_A_SECOND / 50 };
    const DecoderRings *shared = decoder_rings(decoder);
    if (!shared->frames.has_end || !shared->sound.has_end)
        return 0;
    int64_t picture = checked_time(shared->frames.end), sound = checked_time(shared->sound.end);
    int64_t length = picture && sound <= picture + OVERHANG ? picture : sound;
    return length < SHORTEST ? SHORTEST : length;
}

void decoder_cue(MediaDecoder *decoder, int64_t time) {
    DecoderRings *shared = decoder_rings(decoder);
    shared->cue_time = time;
    shared->lateness = 0;
    shared->cue = ++decoder->cue;
    decoder->takes = 0;
    decoder->gave_at = clock_read(CLOCK_MONOTONIC);
    put_off_deadline(decoder, PATIENCE);
    wake_both(shared);
}

bool decoder_peek(const MediaDecoder *decoder, uint32_t ahead, FrameHead *head, VideoFrame *frame) {
    DecoderRings *shared = decoder_rings(decoder);
    if (shared->frames.written - decoder->frames_read <= ahead)
        return false;
    uint32_t index = (decoder->frames_read + ahead) % FRAME_SLOTS;
    *head = shared->heads[index];
    /* What is checked must be this copy, and not what the helper may write next. */
    atomic_signal_fence(memory_order_seq_cst);
    head->stamp.time = checked_time(head->stamp.time);
    Slice subtitle = {head->subtitle, strnlen(head->subtitle, sizeof head->subtitle - 1)};
    head->subtitle[utf8_valid_length(subtitle)] = '\0';
    *frame = (VideoFrame){0};
    if (frame_size_fits(head->size))
        *frame = (VideoFrame){head->size,
                              frame_planes(shared->slots[index], head->size),
                              head->matrix % MATRIX_COUNT,
                              head->has_full_range,
                              head->whole,
                              {int_clamp(head->corner.x, 0, LIMIT_PAGE_PIXELS),
                               int_clamp(head->corner.y, 0, LIMIT_PAGE_PIXELS)}};
    return true;
}

void decoder_drop_frame(MediaDecoder *decoder) {
    Ring *ring = &decoder_rings(decoder)->frames;
    ring->read = ++decoder->frames_read;
    ring_wake(ring);
}

uint32_t decoder_count_taken(const MediaDecoder *decoder) {
    return decoder->frames_read + decoder_rings(decoder)->sound.read;
}

void decoder_note_take(MediaDecoder *decoder, int64_t position) {
    decoder->takes = position == decoder->taken_for ? decoder->takes + 1 : 0;
    decoder->taken_for = position;
    decoder->gave_at = clock_read(CLOCK_MONOTONIC);
}
