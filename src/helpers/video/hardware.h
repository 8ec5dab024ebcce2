/* Decoders that are part of the machine: V4L2's, as on a Raspberry Pi, and VA-API's. */
#pragma once

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <stdbool.h>

/* Call before the sandbox closes. Returns whether there are any. */
bool hardware_open_devices(void);
/* Whether this is a board whose processor would fall behind with that video. */
bool hardware_is_needed(const AVStream *stream);

/* A context that is not yet open, or NULL if the machine has nothing for this codec. */
AVCodecContext *hardware_decoder(enum AVCodecID codec);
