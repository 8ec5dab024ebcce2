/* Opening a recording's file, and finding a place in it. */
#pragma once

#include "helpers/video/captions.h"
#include "helpers/video/recording_file.h"

#include <libavformat/avformat.h>

/* Sets `*opened` only for RECORDING_OK. */
RecordingFault container_open(AVFormatContext **opened, const RecordingFile *file);
void container_close(AVFormatContext *container);

/* The one to play, or NULL. The others are not read from then on. */
AVStream *container_choose_stream(AVFormatContext *container, enum AVMediaType type);
/* In ticks; 0 if the file does not say. */
int64_t container_length(const AVFormatContext *container, const AVStream *stream);

/* The stream's next packet that is whole. False at its end. */
bool container_read(AVFormatContext *container, const AVStream *stream, AVPacket *packet);
void container_rewind(AVFormatContext *container, const AVStream *stream, int64_t first_stamp);
/* Reads a packet from which decoding reaches `stamp`. False if only the stream's start will do. */
bool container_seek(AVFormatContext *container, const AVStream *stream, int64_t first_stamp, int64_t stamp,
                    AVPacket *packet);

/* From then on, reading hands the subtitles that it comes by to `captions`. */
void container_pass_captions(AVFormatContext *container, Captions *captions);
