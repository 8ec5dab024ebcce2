/* Turns the pictures that painting has lacked into jobs. */
#pragma once

#include "shell/compositor/thumbnail.h"

/* Misses for the pictures that the view's next frame will show. */
void picture_jobs_request_frame(View *view);
/* Whether the cache could hold at once all that is wished for. */
bool picture_jobs_fit(const View *view);
/* Starts on as many as helpers are free for. Returns whether there is something new to paint. */
bool picture_jobs_start(View *view, Thumbnail *thumbnail);
/* For a picture that is magnified, when there is nothing else to do. */
void picture_jobs_start_close_up(View *view);
/* Whether the view still lacks a picture, or a part of a PDF. */
bool picture_jobs_are_due(const View *view);
