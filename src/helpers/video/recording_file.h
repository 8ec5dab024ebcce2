/* The file that Placard has handed over. */
#pragma once

#include "media/playback/video_protocol.h"

typedef struct {
    int descriptor;
    const RecordingRequest *request;
    _Atomic uint32_t *heartbeat; /* of the ring that it is read for */
} RecordingFile;

/* As pread, from where the file starts. */
static inline ssize_t recording_file_read(const RecordingFile *file, void *buffer, size_t count,
                                          uint64_t position) {
    ++*file->heartbeat;
    return pread(file->descriptor, buffer, count, (off_t)(file->request->offset + position));
}
