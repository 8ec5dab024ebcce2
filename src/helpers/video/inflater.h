/* Reads at any place in a deflated file. That can only be unpacked from its start, so the unpacker's state is
 * saved at intervals, and a step back costs at most one of those. */
#pragma once

#include "helpers/video/recording_file.h"

typedef struct Inflater Inflater;

/* NULL if there is no memory. */
Inflater *inflater_open(const RecordingFile *file);
/* As pread. */
ssize_t inflater_read(Inflater *inflater, uint8_t *buffer, size_t count, uint64_t position);
/* `inflater` may be NULL. */
void inflater_close(Inflater *inflater);
