/* Decodes one picture at a time on a thread of its own, so that touches never wait for a photo. */
#pragma once

#include "media/decode.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    int file;    /* to fill `bytes` from, and to close; or -1 if they are there already */
    char *bytes; /* from memory_reserve; the worker releases them */
    size_t size, length;
    DecodeOptions options;
} DecodeJob;

typedef struct {
    bool is_busy, has_descriptor;
    int descriptor; /* readable when the job is done */
    atomic_bool is_done;
    pthread_t thread;
    Codecs codecs;
    DecodeJob job;
    Decoded *result;
} Worker;

/* Only while it is not busy. False if no thread can be had; the bytes are then released. */
bool worker_start(Worker *worker, const DecodeJob *job);
static inline bool worker_is_done(Worker *worker) {
    return worker->is_busy && atomic_load(&worker->is_done);
}
/* Waits for the job, and hands its result over. */
Decoded *worker_finish(Worker *worker);
void worker_close(Worker *worker);
