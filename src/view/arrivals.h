/* Turns the pictures that painting has lacked into jobs. */
#pragma once

#include "view/thumbnail.h"

/* Wishes for the pictures that the view's next frame will show. */
void arrivals_wish_for_frame(View *view);
/* Whether the cache could hold at once all that is wished for. */
bool arrivals_fit(const View *view);
/* Starts on as many as helpers are free for. Returns whether there is something new to paint. */
bool arrivals_start(View *view, Thumbnail *thumbnail);
/* For a picture that is magnified, when there is nothing else to do. */
void arrivals_start_close_up(View *view);
/* Whether the view still lacks a picture, or a part of a PDF. */
bool arrivals_are_due(const View *view);
