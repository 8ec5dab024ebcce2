#include "helpers/video/sound.h"

#include <libswresample/swresample.h>

/* A file's times are rounded, so samples follow each other unless those differ by more than this. */
enum { TOLERANCE = 20 * TICKS_A_MILLISECOND };

typedef struct {
    Feed *feed;
    int64_t from, time; /* of the next sample */
    SoundBlock *block;  /* that is being filled, or NULL */
    SwrContext *resampler;
    AVFrame *resampled;
} Pouring;

static void end_block(Pouring *pouring) {
    if (pouring->block)
        feed_publish(pouring->feed);
    pouring->block = NULL;
}

static bool begin_block(Pouring *pouring) {
    Feed *feed = pouring->feed;
    uint32_t index;
    if (!feed_await_room(feed, &index))
        return false;
    pouring->block = &feed->shared->blocks[index];
    pouring->block->stamp = (Stamp){feed->cue, feed->round, pouring->time};
    pouring->block->ticks = 0;
    return true;
}

static bool put_samples(Pouring *pouring) {
    const int16_t(*samples)[CHANNELS] = (const void *)pouring->resampled->data[0];
    for (int i = 0; i < pouring->resampled->nb_samples; i++, pouring->time++) {
        if (pouring->time < pouring->from)
            continue;
        if (!pouring->block && !begin_block(pouring))
            return false;
        SoundBlock *block = pouring->block;
        memcpy(block->samples[block->ticks++ % BLOCK_TICKS], samples[i], sizeof *samples);
        if (block->ticks >= BLOCK_TICKS)
            end_block(pouring);
    }
    return true;
}

/* With NULL, it gives what it has held back. */
static bool convert(Pouring *pouring, const AVFrame *frame) {
    AVFrame *out = pouring->resampled;
    av_frame_unref(out);
    out->ch_layout = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    out->sample_rate = TICKS_A_SECOND;
    out->format = AV_SAMPLE_FMT_S16;
    if (swr_convert_frame(pouring->resampler, out, frame) == 0)
        return true;
    out->nb_samples = 0;
    return false;
}

static void resample(Pouring *pouring, AVFrame *frame) {
    if (frame->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
        av_channel_layout_default(&frame->ch_layout, frame->ch_layout.nb_channels);
    if (convert(pouring, frame))
        return;
    /* The kind of sound has changed on the way. */
    swr_close(pouring->resampler);
    convert(pouring, frame);
}

static bool pour_frames(Pouring *pouring) {
    Track *track = pouring->feed->track;
    do {
        int64_t held =
            swr_is_initialized(pouring->resampler) ? swr_get_delay(pouring->resampler, TICKS_A_SECOND) : 0;
        if (llabs(track->time - held - pouring->time) > TOLERANCE) {
            end_block(pouring);
            pouring->time = track->time - held;
        }
        resample(pouring, track->frame);
        if (!put_samples(pouring) || !feed_is_wanted(pouring->feed))
            return false;
    } while (track_next(track));
    if (swr_is_initialized(pouring->resampler) && convert(pouring, NULL) && !put_samples(pouring))
        return false;
    end_block(pouring);
    track->end = pouring->time;
    return true;
}

bool sound_pour(Feed *feed, int64_t from) {
    Pouring pouring = {feed, from, feed->track->time, NULL, swr_alloc(), av_frame_alloc()};
    if (!pouring.resampler || !pouring.resampled)
        feed->track->fault = RECORDING_NO_MEMORY;
    bool is_wanted = feed->track->fault || pour_frames(&pouring);
    swr_free(&pouring.resampler);
    av_frame_free(&pouring.resampled);
    return is_wanted;
}
