/* A track of pictures into its ring. */
#pragma once

#include "helpers/video/feed.h"

/* As a Feed's `pour`, with a Developer as its context. */
bool frames_pour(Feed *feed, int64_t from);
