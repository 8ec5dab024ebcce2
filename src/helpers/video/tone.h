/* HDR and wide colours (ITU-R BT.2100 and BT.2020) for an ordinary display. */
#pragma once

#include "media/playback/video_protocol.h"

#include <libavutil/frame.h>

typedef struct Tones Tones;

bool tone_is_needed(const AVFrame *frame);
/* `deep` is `frame` at `size`, with 10 bits. The result is BT.709 of full range. `*tones` starts as NULL, and
 * is for av_free. False if there is no memory. */
bool tone_map(Tones **tones, const AVFrame *frame, const AVFrame *deep, Size size, const FramePlanes *target);
