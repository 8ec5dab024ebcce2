/* Decoders that are part of the machine: V4L2's, as on a Raspberry Pi, and VA-API's. */
#pragma once

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <stdbool.h>
#include <sys/types.h>

/* Call before the sandbox closes. Returns whether there are any. */
bool hardware_open_devices(void);
/* Whether this is a board whose processor would fall behind with that video. */
bool hardware_is_needed(const AVStream *stream);

/* A context that is not yet open, or NULL if the machine has nothing for this codec. */
AVCodecContext *hardware_decoder(enum AVCodecID codec);

/* FFmpeg opens a V4L2 device by its name, and takes no descriptor. This stands in for the C library's
 * function. */
int open_or_duplicate(const char *path, int flags, mode_t mode) __asm__("open64");
