#include "media/clips.h"

#include "base/loop.h"
#include "base/memory.h"

enum { IDLE_AFTER = 30000 };

/* The details of a job. */
typedef struct {
    char path[LIMIT_URL_BYTES];
    Content content;
    uint64_t key;
} Probe;

#define FOR_EACH_REEL(clips, reel) \
    for (Reel *reel = (clips)->reels; reel < (clips)->reels + LIMIT_PLAYING_CLIPS; reel++)

void clips_open(Clips *clips, const DocumentSet *set, JobQueue *jobs) {
    clips->set = set;
    clips->jobs = jobs;
    FOR_EACH_REEL(clips, reel)
        reel->helper = (Helper){.program = VIDEO_HELPER, .rules = jobs->rules};
}

void clips_close(Clips *clips) {
    FOR_EACH_REEL(clips, reel)
        helper_stop(&reel->helper);
    memory_release(clips->known, LIMIT_KNOWN_CLIPS * sizeof(Clip));
}

void clips_forget(Clips *clips) {
    clips->known_count = 0;
}

static Clip *look_up(const Clips *clips, uint64_t key) {
    for (size_t i = 0; i < clips->known_count && i < LIMIT_KNOWN_CLIPS; i++)
        if (clips->known[i].key == key)
            return &clips->known[i];
    return NULL;
}

static Clip recall(const Clips *clips, uint64_t key) {
    const Clip *known = look_up(clips, key);
    return known ? *known : (Clip){.key = key};
}

void clips_note(Clips *clips, const Clip *clip) {
    if (!clips->known && !(clips->known = memory_reserve(LIMIT_KNOWN_CLIPS * sizeof(Clip))))
        return;
    Clip *place = look_up(clips, clip->key);
    *(place ? place : &clips->known[clips->known_count++ % LIMIT_KNOWN_CLIPS]) = *clip;
}

void clips_note_fault(Clips *clips, Clip *clip, ClipFault fault) {
    if (fault != CLIP_CRASHED || clip->has_crashed) {
        clip->fault = fault;
        clip->is_known = true;
    }
    if (clip->fault == CLIP_CRASHED || fault == CLIP_CROWDED_OUT || fault == CLIP_TOO_SLOW ||
        fault == CLIP_UNREADABLE)
        retries_note(clips->jobs->rules->retries, clip->key);
    clip->has_crashed = true;
    clips_note(clips, clip);
}

void clips_retry(Clips *clips, uint64_t key) {
    Clip *clip = look_up(clips, key);
    if (clip && clip->fault)
        *clip = (Clip){.key = key};
}

/* From the one that serves best: its helper is there already, soon will be, or has to be started. */
typedef enum { USE_IDLE, USE_CLOSING, USE_UNWANTED, USE_NEW, USE_NONE } ReelUse;

static ReelUse use_of(const Clips *clips, const Reel *reel) {
    if (reel->is_taken || reel == clips->probe)
        return USE_NONE;
    if (reel->helper.is_busy)
        return reel->file_key ? USE_UNWANTED : USE_CLOSING;
    return reel->helper.process ? USE_IDLE : USE_NEW;
}

static Reel *open_reel(Clips *clips, const Content *content, Clip *clip) {
    Reel *best = clips->reels;
    FOR_EACH_REEL(clips, reel) {
        if (use_of(clips, reel) == USE_UNWANTED && reel->file_key == clip->key)
            return reel;
        if (use_of(clips, reel) < use_of(clips, best))
            best = reel;
    }
    if (use_of(clips, best) == USE_UNWANTED)
        reel_close(best);
    if (use_of(clips, best) == USE_CLOSING && clips->jobs->waits)
        reel_finish(best);
    if (best->helper.is_busy)
        return NULL;
    if (reel_open(best, clips->set, content, clip->key,
                  (ReelOptions){clips->may_use_hardware, clips->jobs->waits}))
        return best;
    clips_note_fault(clips, clip, CLIP_UNREADABLE);
    return NULL;
}

Reel *clips_take_reel(Clips *clips, const Content *content, Clip *clip) {
    Reel *reel = open_reel(clips, content, clip);
    if (reel)
        reel->is_taken = true;
    return reel;
}

static bool start_probe(Job *job) {
    Clips *clips = job->order.service;
    const Probe *probe = job->order.details;
    Content content = probe->content;
    Clip clip = recall(clips, probe->key);
    content.path = probe->path;
    clips_gather(clips);
    clips->probe = clip.is_known ? NULL : open_reel(clips, &content, &clip);
    /* One that is known by now is finished at once, and needs no helper. */
    job->helper = clips->probe ? &clips->probe->helper : &clips->reels[0].helper;
    return clips->probe || clip.is_known;
}

static int64_t probe_time_left(Job *job) {
    Reel *reel = ((Clips *)job->order.service)->probe;
    int64_t left = reel ? reel_time_left(reel) : 0;
    return left && !reel_facts(reel, &(ClipFacts){0}) ? left : 0;
}

/* The reel stays open for a player that wants it at once. */
static bool finish_probe(Job *job) {
    Clips *clips = job->order.service;
    Reel *reel = clips->probe;
    Clip clip = recall(clips, ((const Probe *)job->order.details)->key);
    clips->probe = NULL;
    if (reel && !reel_time_left(reel))
        clips_note_fault(clips, &clip, reel_finish(reel));
    else if (reel && (clip.is_known = reel_facts(reel, &clip.facts)))
        clips_note(clips, &clip);
    return clip.is_known;
}

Clip clips_about(Clips *clips, Asker *asker, const Content *content, uint64_t key) {
    static const JobKind probing = {NULL, 1, .start = start_probe, .time_left = probe_time_left,
                                    .finish = finish_probe};
    if (recall(clips, key).is_known)
        return recall(clips, key);
    Probe probe = {.content = *content, .key = key};
    string_set(probe.path, sizeof probe.path, slice_of(content->path));
    jobs_ask(clips->jobs, asker,
             (JobOrder){&probing, clips, hash_pair(key, 0), &probe, sizeof probe, .company = 0});
    return recall(clips, key);
}

void clips_gather(Clips *clips) {
    FOR_EACH_REEL(clips, reel)
        if (use_of(clips, reel) == USE_CLOSING && !reel_time_left(reel))
            reel_finish(reel);
}

static int64_t tidy_reel(Clips *clips, Reel *reel, int64_t now) {
    if (use_of(clips, reel) == USE_UNWANTED)
        reel_close(reel);
    if (use_of(clips, reel) == USE_CLOSING && clips->jobs->waits)
        reel_finish(reel);
    if (reel->helper.is_busy) {
        bool rests = reel->is_taken && reel_projection(reel) && reel_is_settled(reel);
        return rests ? NEVER : now + reel_time_left(reel);
    }
    if (!reel->idle_since)
        reel->idle_since = now + 1;
    if (now >= reel->idle_since + IDLE_AFTER)
        helper_stop(&reel->helper);
    return reel->helper.process ? reel->idle_since + IDLE_AFTER : NEVER;
}

int64_t clips_tidy(Clips *clips, int64_t now) {
    int64_t due = NEVER;
    FOR_EACH_REEL(clips, reel)
        due = time_earlier(due, tidy_reel(clips, reel, now));
    return due;
}

const char *clip_fault_text(ClipFault fault) {
    static const char *const texts[CLIP_FAULT_COUNT] = {
        [CLIP_DAMAGED] = "it is damaged, or is no video or sound",
        [CLIP_LACKS_INDEX] = "its end is missing, and with that its index; copy it again",
        [CLIP_LACKS_CODEC] = "FFmpeg has no decoder for it; save it as an MP4 with H.264",
        [CLIP_UNREADABLE] = "it cannot be read",
        [CLIP_NO_MEMORY] = "it needs too much memory; save it smaller, or raise --helper-memory",
        [CLIP_TOO_SLOW] = "its decoder got stuck",
        [CLIP_CRASHED] = "its decoder crashed or was killed",
        [CLIP_CROWDED_OUT] = CROWDED_OUT_TEXT,
        [CLIP_LACKS_HELPER] = "it needs the package placard-video"};
    return texts[fault];
}

void clip_write_time(int64_t ticks, Writer *out) {
    int seconds = (int)(ticks / TICKS_A_SECOND);
    if (seconds >= 3600)
        writer_format(out, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    else
        writer_format(out, "%d:%02d", seconds / 60, seconds % 60);
}
