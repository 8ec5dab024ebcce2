#include "view/lane.h"

enum { SLOW_AFTER = 1000, IDLE_AFTER = 30000 };

static void end_idle_helper(void *lane) {
    helper_stop(((Lane *)lane)->helper);
}

void lane_open(Lane *lane, Loop *loop, Engine *engine, Helper *helper) {
    lane->engine = engine;
    lane->helper = helper;
    loop_add_watch(loop, &lane->watch, -1, NULL, NULL);
    loop_add_timer(loop, &lane->wake_timer, NULL, NULL);
    loop_add_timer(loop, &lane->idle_timer, end_idle_helper, lane);
}

void lane_close(Lane *lane) {
    thumbnail_abandon(&lane->thumbnail);
}

static int64_t time_until_slow(const Lane *lane) {
    return lane->started_at + SLOW_AFTER - lane->wake_timer.loop->now;
}

bool lane_is_slow(const Lane *lane) {
    return lane_is_busy(lane) && time_until_slow(lane) <= 0;
}

bool lane_is_done(Lane *lane) {
    if (!lane->helper->is_busy)
        return thumbnail_is_done(&lane->thumbnail);
    int64_t left = helper_time_left(lane->helper);
    timer_set(&lane->wake_timer, lane_is_slow(lane) ? left : time_earlier(left, time_until_slow(lane)));
    return !left;
}

static void note_start(Lane *lane, int descriptor, int64_t wake_after) {
    lane->watch.descriptor = descriptor;
    lane->started_at = lane->wake_timer.loop->now;
    timer_set(&lane->wake_timer, wake_after);
}

void lane_follow_helper(Lane *lane) {
    Helper *helper = lane->helper;
    timer_stop(&lane->idle_timer);
    note_start(lane, helper->process ? helper->socket : -1,
               time_earlier(SLOW_AFTER, helper_time_left(helper)));
}

void lane_start_decoding(Lane *lane, const Content *content, const DecodeRequest *request) {
    decode_start(lane->helper, &lane->engine->set, content, request);
    lane_follow_helper(lane);
}

bool lane_start_thumbnail(Lane *lane, const char *path, Size size) {
    if (!thumbnail_start(&lane->thumbnail, lane->engine, path, size))
        return false;
    note_start(lane, lane->thumbnail.ended, SLOW_AFTER);
    return true;
}

void lane_rest(Lane *lane) {
    lane->watch.descriptor = -1;
    timer_stop(&lane->wake_timer);
    if (!lane->thumbnail.process)
        timer_set(&lane->idle_timer, IDLE_AFTER);
}

Decoded lane_finish(Lane *lane) {
    lane_rest(lane);
    return lane->thumbnail.process ? thumbnail_finish(&lane->thumbnail) : decode_finish(lane->helper);
}
