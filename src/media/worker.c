#include "media/worker.h"

#include "base/memory.h"
#include "sets/files.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

static void *work(void *context) {
    enum { NICENESS = 5 };
    Worker *worker = context;
    DecodeJob *job = &worker->job;
    /* On Linux this is the calling thread's alone. A board with one core then still answers touches first. */
    setpriority(PRIO_PROCESS, 0, NICENESS);
    if (job->file >= 0)
        file_read_and_close(job->file, job->bytes, job->bytes ? job->size : 0, &job->length);
    worker->result = decode_picture(&worker->codecs, (Slice){job->bytes, job->length}, &job->options);
    memory_release(job->bytes, job->size);
    atomic_store(&worker->is_done, true);
    eventfd_write(worker->descriptor, 1);
    return NULL;
}

bool worker_start(Worker *worker, const DecodeJob *job) {
    if (!worker->has_descriptor)
        worker->has_descriptor = (worker->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) >= 0;
    worker->job = *job;
    atomic_store(&worker->is_done, false);
    worker->is_busy = worker->has_descriptor && pthread_create(&worker->thread, NULL, work, worker) == 0;
    if (worker->is_busy)
        return true;
    memory_release(job->bytes, job->size);
    if (job->file >= 0)
        close(job->file);
    return false;
}

Decoded *worker_finish(Worker *worker) {
    pthread_join(worker->thread, NULL);
    eventfd_read(worker->descriptor, &(eventfd_t){0});
    worker->is_busy = false;
    return worker->result;
}

void worker_close(Worker *worker) {
    if (worker->is_busy)
        free(worker_finish(worker));
    if (worker->has_descriptor)
        close(worker->descriptor);
    worker->has_descriptor = false;
}
