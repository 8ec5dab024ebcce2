/* One track of a recording, as decoded frames with their times. Each track reads the file by itself, so
 * neither waits for the other, however the file interleaves them. */
#pragma once

#include "helpers/video/captions.h"
#include "helpers/video/recording_file.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

typedef struct {
    RecordingFile file;
    AVFormatContext *container;
    AVStream *stream; /* NULL if the recording has no such track */
    AVCodecContext *decoder;
    AVPacket *packet;
    bool has_packet; /* that the decoder has yet to take */
    bool uses_hardware;
    bool wants_key; /* packets are passed over until one that decodes by itself */
    int64_t first_stamp;
    RecordingFault fault;
    Captions captions; /* of a picture */

    /* Times are in ticks. */
    int64_t zero;  /* the file's time at which the recording starts */
    int64_t shift; /* makes up for jumps in the file's time */
    AVFrame *frame;
    int64_t time, end; /* of that; `end` also covers what was passed over */
    bool has_time;     /* since the last seek */
} Track;

/* Decodes the first frame too, unless there is no such track or it sets `fault`. `track` is zeroed,
 * must not move, and must be closed either way. */
void track_open(Track *track, const RecordingFile *file, enum AVMediaType type);
void track_close(Track *track);
void track_set_zero(Track *track, int64_t zero);

/* False at the end, and after a fault. */
bool track_next(Track *track);
/* The frames that follow start at or before `time`. */
void track_seek(Track *track, int64_t time);
/* For a decoder that is far behind. */
void track_skip_to_key(Track *track);
