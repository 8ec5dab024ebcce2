/* The recording's bytes, from the descriptor that Placard has handed over, and unpacked if they lie in a zip.
 */
#pragma once

#include "helpers/video/recording_file.h"

#include <libavformat/avio.h>

/* Each has a position of its own. NULL if there is no memory. */
AVIOContext *input_open(const RecordingFile *file);
/* Whether reading has failed, as when a stick is pulled. */
bool input_has_failed(const AVIOContext *input);
/* `input` may be NULL. */
void input_close(AVIOContext *input);
