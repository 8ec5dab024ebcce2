#include "helpers/video/frames.h"

#include "helpers/video/convert.h"

/* In milliseconds. */
enum { LATE = 80, FAR_BEHIND = 700 };

static bool put_frame(Feed *feed, AVFrame *frame, int64_t time, uint32_t skipped) {
    uint32_t index;
    if (!feed_await_room(feed, &index))
        return false;
    DecoderRings *shared = feed->shared;
    FrameHead head = {
        {feed->cue, feed->round, FFMAX(0, time)}, .whole = shared->wanted_size, .skipped = skipped};
    if (!convert_frame(feed->context, frame, shared->wanted_part, &head, shared->slots[index])) {
        feed->track->fault = RECORDING_NO_MEMORY;
        return false;
    }
    captions_write(&feed->track->captions, time + feed->track->zero - feed->track->shift, head.subtitle);
    shared->heads[index] = head;
    feed_publish(feed);
    return true;
}

/* Only the frame after it tells that one is the last before `from`. Sets `has_more` unless the track ends
 * there. */
static bool put_first(Feed *feed, int64_t from, bool *has_more) {
    Track *track = feed->track;
    AVFrame *earlier = av_frame_alloc();
    int64_t time = 0;
    for (*has_more = true; earlier && *has_more && track->time < from && feed_is_wanted(feed);) {
        av_frame_unref(earlier);
        av_frame_move_ref(earlier, track->frame);
        time = track->time;
        *has_more = track_next(track);
    }
    bool is_needed = earlier && earlier->width && (!*has_more || track->time > from);
    bool is_wanted = is_needed ? put_frame(feed, earlier, time, 0) : feed_is_wanted(feed);
    av_frame_free(&earlier);
    return is_wanted;
}

/* First the frames that no other depends on go undecoded, and then all up to the next key frame. Returns
 * whether any may. */
static bool hurry(Feed *feed) {
    uint32_t lateness = feed->shared->lateness;
    feed->track->decoder->skip_frame = lateness > LATE ? AVDISCARD_NONREF : AVDISCARD_DEFAULT;
    if (lateness > FAR_BEHIND) {
        feed->shared->lateness = 0;
        track_skip_to_key(feed->track);
    }
    return lateness > LATE;
}

bool frames_pour(Feed *feed, int64_t from) {
    Track *track = feed->track;
    bool has_more, has_hurried = false;
    track->decoder->skip_frame = AVDISCARD_DEFAULT;
    if (!put_first(feed, from, &has_more))
        return false;
    for (uint32_t skipped = 0; has_more;) {
        int64_t time = track->time, duration = FFMAX(1, track->end - time);
        if (!put_frame(feed, track->frame, time, skipped))
            return false;
        has_hurried |= hurry(feed);
        has_more = track_next(track);
        skipped = has_hurried ? (uint32_t)FFMAX(0, (track->time - time + duration / 2) / duration - 1) : 0;
    }
    return true;
}
