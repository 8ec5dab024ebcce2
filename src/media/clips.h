/* What is known of each video and sound file, and the reels that find that out and play them. */
#pragma once

#include "helper/jobs.h"
#include "media/reel.h"

typedef struct {
    uint64_t key; /* stands for the file's content */
    bool is_known;
    ClipFault fault; /* then it is not tried again before clips_retry */
    ClipFacts facts;
    bool is_measured; /* its length is the true one */
    bool has_crashed, is_reported;
} Clip;

typedef struct {
    const DocumentSet *set;
    JobQueue *jobs;
    bool may_use_hardware;
    Reel reels[LIMIT_PLAYING_CLIPS];
    Clip *known; /* the latest LIMIT_KNOWN_CLIPS; NULL until there is one */
    size_t known_count;
    Reel *probe; /* the one that a job is looking into a file with, or NULL */
} Clips;

/* `clips` is zeroed, and must not move afterwards. */
void clips_open(Clips *clips, const DocumentSet *set, JobQueue *jobs);
void clips_close(Clips *clips);
/* For a new set: a stick that was pulled in mid-clip may be sound. */
void clips_forget(Clips *clips);

static inline uint64_t clip_key(const char *path, uint64_t version) {
    return hash_mix(slice_hash(slice_of(path)), version);
}
static inline bool clip_has_picture(const Clip *clip) {
    return clip->facts.size.width;
}

/* If it is not known, a job finds out. `asker` may be NULL. */
Clip clips_about(Clips *clips, Asker *asker, const Content *content, uint64_t key);
void clips_note(Clips *clips, const Clip *clip);
/* For a clip that never got going. A helper may have been killed for no fault of the file's, once. */
void clips_note_fault(Clips *clips, Clip *clip, ClipFault fault);
void clips_retry(Clips *clips, uint64_t key);

/* A reel with the file in it and no cue yet. NULL while none is free, or after noting a fault in `clip`. */
Reel *clips_take_reel(Clips *clips, const Content *content, Clip *clip);

/* Call before and after the players advance. The second returns when it is next due, by the loop's clock. */
void clips_gather(Clips *clips);
int64_t clips_tidy(Clips *clips, int64_t now);

/* Completes "cannot be played: ". */
const char *clip_fault_text(ClipFault fault);
/* As "1:05" or "2:01:05". */
void clip_write_time(int64_t ticks, Writer *out);
