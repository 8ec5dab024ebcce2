/* What is known of each video and sound file, and the decoders that find that out and play them. */
#pragma once

#include "media/jobs/jobs.h"
#include "media/playback/decoder.h"

#define RECORDING_IS_TOO_HEAVY N_("it is too heavy for this board, which has no decoder in hardware")

typedef struct {
    uint64_t key; /* stands for the file's content */
    bool is_known;
    RecordingFault fault; /* then it is not tried again before recordings_retry */
    RecordingFacts facts;
    bool is_measured; /* its length is the true one */
    bool has_crashed, is_reported;
} Recording;

typedef struct {
    const DocumentSet *set;
    JobQueue *jobs;
    bool may_use_hardware;
    MediaDecoder decoders[LIMIT_PLAYING_RECORDINGS];
    Recording *known; /* the latest LIMIT_KNOWN_RECORDINGS; NULL until there is one */
    size_t known_count;
    char too_heavy[256]; /* the names of those that are, as far as they fit */
    MediaDecoder *probe; /* the one that a job is looking into a file with, or NULL */
} Recordings;

/* `recordings` is zeroed, and must not move afterwards. */
void recordings_open(Recordings *recordings, const DocumentSet *set, JobQueue *jobs);
void recordings_close(Recordings *recordings);
/* For a new set: a stick that was pulled in mid-recording may be sound. */
void recordings_forget(Recordings *recordings);

static inline uint64_t recording_key(const char *path, uint64_t version) {
    return hash_mix(slice_hash(slice_of(path)), version);
}
static inline bool recording_has_picture(const Recording *recording) {
    return recording->facts.size.width;
}

/* If it is not known, a job finds out. `asker` may be NULL. */
Recording recordings_about(Recordings *recordings, Asker *asker, const Content *content, uint64_t key);
void recordings_note(Recordings *recordings, const Recording *recording);
/* For a recording that never got going. A helper may have been killed for no fault of the file's, once. */
void recordings_note_fault(Recordings *recordings, Recording *recording, RecordingFault fault);
void recordings_retry(Recordings *recordings, uint64_t key);

/* A decoder with the file in it and no cue yet. NULL while none is free, or after noting a fault in
 * `recording`. */
MediaDecoder *recordings_take_decoder(Recordings *recordings, const Content *content, Recording *recording);

/* Call before and after the players advance. The second returns when it is next due, by the loop's clock. */
void recordings_gather(Recordings *recordings);
int64_t recordings_tidy(Recordings *recordings, int64_t now);

/* Completes "cannot be played: ". */
const char *recording_fault_text(RecordingFault fault);
/* As "1:05" or "2:01:05". */
void recording_write_time(int64_t ticks, Writer *out);
