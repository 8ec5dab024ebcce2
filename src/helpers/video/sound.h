/* A track of sound into its ring: in stereo, at the one rate. */
#pragma once

#include "helpers/video/feed.h"

/* As a Feed's `pour`. */
bool sound_pour(Feed *feed, int64_t from);
