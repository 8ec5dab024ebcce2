#include "helpers/video/feed.h"

#include <sys/socket.h>

void feed_send_sign(void) {
    send(HELPER_SOCKET, "", 1, MSG_DONTWAIT);
}

static void sleep_on(Ring *ring, uint32_t bell) {
    syscall(SYS_futex, &ring->bell, FUTEX_WAIT, bell, NULL, NULL, 0);
}

bool feed_is_wanted(const Feed *feed) {
    return !feed->shared->is_dismissed && feed->shared->cue == feed->cue;
}

bool feed_await_room(const Feed *feed, uint32_t *index) {
    Ring *ring = feed->ring;
    *index = ring->written % feed->capacity;
    for (uint32_t bell; bell = ring->bell, feed_is_wanted(feed); sleep_on(ring, bell))
        if (ring->written - ring->read < feed->capacity)
            return true;
    return false;
}

/* Placard has a timer for the next one, unless it has none but the one that it is showing. */
void feed_publish(const Feed *feed) {
    uint32_t written = ++feed->ring->written, held = written - feed->ring->read;
    if (held <= 2 || (feed->is_awaited && held == feed->capacity))
        feed_send_sign();
}

static void publish_end(Ring *ring, int64_t end) {
    if (ring->has_end)
        return;
    ring->end = end;
    ring->has_end = true;
    feed_send_sign();
}

void feed_nothing(Ring *ring) {
    ring->is_over = true;
    publish_end(ring, 0);
    feed_send_sign();
}

static void await_cue(const Feed *feed) {
    for (uint32_t bell; bell = feed->ring->bell, feed_is_wanted(feed);)
        sleep_on(feed->ring, bell);
}

/* A round from the start that gives nothing would be tried for ever. */
static void run_rounds(Feed *feed, int64_t from, bool is_at_start) {
    Track *track = feed->track;
    for (feed->round = 0; !track->fault; feed->round++, from = 0, is_at_start = false) {
        uint32_t written = feed->ring->written;
        if (!is_at_start)
            track_seek(track, from - feed->run_up);
        if ((is_at_start || track_next(track)) && !feed->pour(feed, from))
            return;
        if (!track->fault && !from && feed->ring->written == written)
            track->fault = RECORDING_DAMAGED;
        if (!track->fault)
            publish_end(feed->ring, track->has_time ? FFMAX(1, track->end) : from);
    }
}

void feed_run(Feed *feed) {
    for (bool is_first = true; !feed->track->fault; is_first = false) {
        await_cue(feed);
        if (feed->shared->is_dismissed)
            return;
        feed->cue = feed->shared->cue;
        int64_t from = av_clip64(feed->shared->cue_time, 0, LONGEST_RECORDING);
        run_rounds(feed, from, is_first && !from);
    }
}
