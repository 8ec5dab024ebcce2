/* One picture on its way, from a helper or from the process that makes a thumbnail. The lane wakes the loop
 * when there is a result or the deadline has passed, and ends its helper when that has long been idle. */
#pragma once

#include "base/loop.h"
#include "page/thumbnail.h"

typedef struct {
    Engine *engine;
    Helper *helper;
    Thumbnail thumbnail;
    Watch watch;
    Timer wake_timer, idle_timer;
    int64_t started_at;
    /* These are the owner's, and say what it is for. */
    PictureRequest request;
    PictureId picture;    /* of the page that wished for it, or 0 */
    CloseUp close_up;     /* zeroed unless it is for one */
    bool is_wanted_twice; /* its picture is more than one of the page's */
} Lane;

/* `lane` must not move afterwards. */
void lane_open(Lane *lane, Loop *loop, Engine *engine, Helper *helper);
void lane_close(Lane *lane);

static inline bool lane_is_busy(const Lane *lane) {
    return lane->helper->is_busy || lane->thumbnail.process;
}
/* It has been busy for so long that other pictures should not wait for it. */
bool lane_is_slow(const Lane *lane);
bool lane_is_done(Lane *lane);

void lane_start_decoding(Lane *lane, const Content *content, const DecodeRequest *request);
/* False if no process can be had. */
bool lane_start_thumbnail(Lane *lane, const char *path, Size size);
/* For other requests: call these after asking its helper, and before taking the reply. */
void lane_follow_helper(Lane *lane);
void lane_rest(Lane *lane);
/* Waits for it. */
Decoded lane_finish(Lane *lane);
