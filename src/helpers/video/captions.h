/* Subtitles inside the file. Their packets come along with the picture's, so they cost no reading of their
 * own, and each frame leaves with the words that belong to it. */
#pragma once

#include "media/playback/video_protocol.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

/* A zeroed one has none. */
typedef struct {
    AVStream *stream;
    AVCodecContext *decoder;
    struct {
        int64_t start, end; /* in ticks, by the file's own time */
        char text[SUBTITLE_BYTES];
    } latest[32];
    unsigned count;
} Captions;

/* Only a file that marks some as default or forced gets any: those in `language`, or else the marked ones. */
void captions_open(Captions *captions, AVFormatContext *container, const char *language);
void captions_close(Captions *captions);

/* Does nothing with a packet of another stream. */
void captions_take(Captions *captions, AVPacket *packet);
void captions_write(const Captions *captions, int64_t time, char text[SUBTITLE_BYTES]);
