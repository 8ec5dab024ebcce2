#include "media/playback/recordings.h"

#include "platform/loop.h"
#include "platform/memory.h"
#include "sources/sets/url.h"

enum { IDLE_AFTER = 30000 };

/* The details of a job. */
typedef struct {
    char path[LIMIT_URL_BYTES];
    Content content;
    uint64_t key;
} Probe;

#define FOR_EACH_DECODER(recordings, decoder) \
    for (MediaDecoder *decoder = (recordings)->decoders; \
         decoder < (recordings)->decoders + LIMIT_PLAYING_RECORDINGS; decoder++)

void recordings_open(Recordings *recordings, const DocumentSet *set, JobQueue *jobs) {
    recordings->set = set;
    recordings->jobs = jobs;
    FOR_EACH_DECODER(recordings, decoder)
    decoder->helper = (Helper){.program = VIDEO_HELPER, .rules = jobs->rules};
}

void recordings_close(Recordings *recordings) {
    FOR_EACH_DECODER(recordings, decoder)
    helper_stop(&decoder->helper);
    memory_release(recordings->known, LIMIT_KNOWN_RECORDINGS * sizeof(Recording));
}

void recordings_forget(Recordings *recordings) {
    recordings->too_heavy[0] = '\0';
    recordings->known_count = 0;
}

static Recording *look_up(const Recordings *recordings, uint64_t key) {
    for (size_t i = 0; i < recordings->known_count && i < LIMIT_KNOWN_RECORDINGS; i++)
        if (recordings->known[i].key == key)
            return &recordings->known[i];
    return NULL;
}

static Recording recall(const Recordings *recordings, uint64_t key) {
    const Recording *known = look_up(recordings, key);
    return known ? *known : (Recording){.key = key};
}

void recordings_note(Recordings *recordings, const Recording *recording) {
    if (!recordings->known &&
        !(recordings->known = memory_reserve(LIMIT_KNOWN_RECORDINGS * sizeof(Recording))))
        return;
    Recording *place = look_up(recordings, recording->key);
    *(place ? place : &recordings->known[recordings->known_count++ % LIMIT_KNOWN_RECORDINGS]) = *recording;
}

void recordings_note_fault(Recordings *recordings, Recording *recording, RecordingFault fault) {
    if (fault != RECORDING_CRASHED || recording->has_crashed) {
        recording->fault = fault;
        recording->is_known = true;
    }
    if (recording->fault == RECORDING_CRASHED || fault == RECORDING_CROWDED_OUT ||
        fault == RECORDING_TOO_SLOW || fault == RECORDING_UNREADABLE)
        retries_note(recordings->jobs->rules->retries, recording->key);
    recording->has_crashed = true;
    recordings_note(recordings, recording);
}

void recordings_retry(Recordings *recordings, uint64_t key) {
    Recording *recording = look_up(recordings, key);
    if (recording && recording->fault)
        *recording = (Recording){.key = key};
}

/* From the one that serves best: its helper is there already, soon will be, or has to be started. */
typedef enum { USE_IDLE, USE_CLOSING, USE_UNWANTED, USE_NEW, USE_NONE } DecoderUse;

static DecoderUse use_of(const Recordings *recordings, const MediaDecoder *decoder) {
    if (decoder->is_taken || decoder == recordings->probe)
        return USE_NONE;
    if (decoder->helper.is_busy)
        return decoder->file_key ? USE_UNWANTED : USE_CLOSING;
    return decoder->helper.process ? USE_IDLE : USE_NEW;
}

static MediaDecoder *open_decoder(Recordings *recordings, const Content *content, Recording *recording) {
    MediaDecoder *best = recordings->decoders;
    FOR_EACH_DECODER(recordings, decoder) {
        if (use_of(recordings, decoder) == USE_UNWANTED && decoder->file_key == recording->key)
            return decoder;
        if (use_of(recordings, decoder) < use_of(recordings, best))
            best = decoder;
    }
    if (use_of(recordings, best) == USE_UNWANTED)
        media_decoder_close(best);
    if (use_of(recordings, best) == USE_CLOSING && recordings->jobs->waits)
        decoder_finish(best);
    if (best->helper.is_busy)
        return NULL;
    if (decoder_open(best, recordings->set, content, recording->key,
                     (DecoderOptions){recordings->may_use_hardware, recordings->jobs->waits}))
        return best;
    recordings_note_fault(recordings, recording, RECORDING_UNREADABLE);
    return NULL;
}

MediaDecoder *recordings_take_decoder(Recordings *recordings, const Content *content, Recording *recording) {
    MediaDecoder *decoder = open_decoder(recordings, content, recording);
    if (decoder)
        decoder->is_taken = true;
    return decoder;
}

static bool start_probe(Job *job) {
    Recordings *recordings = job->order.service;
    const Probe *probe = job->order.details;
    Content content = probe->content;
    Recording recording = recall(recordings, probe->key);
    content.path = probe->path;
    recordings_gather(recordings);
    recordings->probe = recording.is_known ? NULL : open_decoder(recordings, &content, &recording);
    /* One that is known by now is finished at once, and needs no helper. */
    job->helper = recordings->probe ? &recordings->probe->helper : &recordings->decoders[0].helper;
    return recordings->probe || recording.is_known;
}

static int64_t probe_time_left(Job *job) {
    MediaDecoder *decoder = ((Recordings *)job->order.service)->probe;
    int64_t left = decoder ? decoder_time_left(decoder) : 0;
    return left && !decoder_facts(decoder, &(RecordingFacts){0}) ? left : 0;
}

/* The decoder stays open for a player that wants it at once. */
static bool finish_probe(Job *job) {
    Recordings *recordings = job->order.service;
    MediaDecoder *decoder = recordings->probe;
    Recording recording = recall(recordings, ((const Probe *)job->order.details)->key);
    recordings->probe = NULL;
    if (decoder && !decoder_time_left(decoder))
        recordings_note_fault(recordings, &recording, decoder_finish(decoder));
    else if (decoder && (recording.is_known = decoder_facts(decoder, &recording.facts)))
        recordings_note(recordings, &recording);
    return recording.is_known;
}

static void note_too_heavy(Recordings *recordings, Slice name) {
    size_t length = strlen(recordings->too_heavy);
    Writer rest = writer_over(recordings->too_heavy + length, sizeof recordings->too_heavy - length);
    if (slice_find(slice_of(recordings->too_heavy), name) < length ||
        name.length + strlen(", ") >= rest.capacity)
        return;
    writer_format(&rest, "%s%.*s", length ? ", " : "", SLICE_ARGUMENTS(name));
    writer_string(&rest);
}

Recording recordings_about(Recordings *recordings, Asker *asker, const Content *content, uint64_t key) {
    static const JobKind probing = {NULL, 1, .start = start_probe, .time_left = probe_time_left,
                                    .finish = finish_probe};
    if (!recall(recordings, key).is_known) {
        Probe probe = {.content = *content, .key = key};
        string_set(probe.path, sizeof probe.path, slice_of(content->path));
        jobs_ask(recordings->jobs, asker,
                 (JobOrder){&probing, recordings, hash_pair(key, 0), &probe, sizeof probe, .company = 0});
    }
    Recording recording = recall(recordings, key);
    if (recording.facts.is_too_heavy)
        note_too_heavy(recordings, path_name(url_without_query(slice_of(content->path))));
    return recording;
}

void recordings_gather(Recordings *recordings) {
    FOR_EACH_DECODER(recordings, decoder)
    if (use_of(recordings, decoder) == USE_CLOSING && !decoder_time_left(decoder))
        decoder_finish(decoder);
}

static int64_t tidy_decoder(Recordings *recordings, MediaDecoder *decoder, int64_t now) {
    if (use_of(recordings, decoder) == USE_UNWANTED)
        media_decoder_close(decoder);
    if (use_of(recordings, decoder) == USE_CLOSING && recordings->jobs->waits)
        decoder_finish(decoder);
    if (decoder->helper.is_busy) {
        bool rests = decoder->is_taken && decoder_rings(decoder) && decoder_is_settled(decoder);
        return rests ? NEVER : now + decoder_time_left(decoder);
    }
    if (!decoder->idle_since)
        decoder->idle_since = now + 1;
    if (now >= decoder->idle_since + IDLE_AFTER)
        helper_stop(&decoder->helper);
    return decoder->helper.process ? decoder->idle_since + IDLE_AFTER : NEVER;
}

int64_t recordings_tidy(Recordings *recordings, int64_t now) {
    int64_t due = NEVER;
    FOR_EACH_DECODER(recordings, decoder)
    due = time_earlier(due, tidy_decoder(recordings, decoder, now));
    return due;
}

const char *recording_fault_text(RecordingFault fault) {
    static const char *const texts[RECORDING_FAULT_COUNT] = {
        [RECORDING_DAMAGED] = N_("it is damaged, or is no video or sound"),
        [RECORDING_LACKS_INDEX] = N_("its end is missing, and with that its index; copy it again"),
        [RECORDING_LACKS_CODEC] = N_("FFmpeg has no decoder for it; save it as an MP4 with H.264"),
        [RECORDING_UNREADABLE] = N_("it cannot be read"),
        [RECORDING_NO_MEMORY] = N_("it needs too much memory; save it smaller, or raise --helper-memory"),
        [RECORDING_TOO_SLOW] = "its decoder got stuck",
        [RECORDING_CRASHED] = N_("its decoder crashed or was killed"),
        [RECORDING_CROWDED_OUT] = CROWDED_OUT_TEXT,
        [RECORDING_LACKS_HELPER] = N_("it needs the package placard-video")};
    return texts[fault];
}

void recording_write_time(int64_t ticks, Writer *out) {
    int seconds = (int)(ticks / TICKS_A_SECOND);
    if (seconds >= 3600)
        writer_format(out, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    else
        writer_format(out, "%d:%02d", seconds / 60, seconds % 60);
}
