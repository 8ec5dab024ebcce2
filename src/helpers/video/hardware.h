/* Decoders that are part of the machine: V4L2's, as on a Raspberry Pi, and VA-API's. */
#pragma once

#include <libavcodec/avcodec.h>

/* Call before the sandbox go up. Returns the paths of the devices that must stay within reach, with spaces
 * between them; or NULL. */
const char *hardware_find_devices(void);

/* A context that is not yet open, or NULL if the machine has nothing for this codec. */
AVCodecContext *hardware_decoder(enum AVCodecID codec);
