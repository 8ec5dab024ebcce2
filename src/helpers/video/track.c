#include "helpers/video/track.h"

#include "helpers/video/container.h"
#include "helpers/video/hardware.h"
#include "helpers/video/input.h"
#include "helpers/video/versions.h"

#include <libavutil/cpu.h>
#include <libavutil/hwcontext.h>

#define TICK ((AVRational){1, TICKS_A_SECOND})

enum { MOST_THREADS = 4, USUAL_FRAME_TICKS = TICKS_A_SECOND / 25 };

static int64_t ticks_of(const Track *track, int64_t stamp) {
    return av_clip64(av_rescale_q(stamp, track->stream->time_base, TICK), -INT64_MAX / 8, INT64_MAX / 8);
}

static bool open_decoder(Track *track, bool tries_hardware) {
    const AVCodecParameters *parameters = track->stream->codecpar;
    const AVCodec *codec = avcodec_find_decoder(parameters->codec_id);
    avcodec_free_context(&track->decoder);
    track->decoder = tries_hardware ? hardware_decoder(parameters->codec_id) : NULL;
    track->uses_hardware = track->decoder;
    if (!track->decoder && codec)
        track->decoder = avcodec_alloc_context3(codec);
    AVCodecContext *decoder = track->decoder;
    if (!decoder || avcodec_parameters_to_context(decoder, parameters) < 0)
        return false;
    decoder->pkt_timebase = track->stream->time_base;
    if (parameters->codec_type == AVMEDIA_TYPE_VIDEO)
        decoder->thread_count = FFMIN(MOST_THREADS, av_cpu_count());
    return avcodec_open2(decoder, NULL, NULL) == 0 || (track->uses_hardware && open_decoder(track, false));
}

static void note_passed(Track *track, const AVPacket *packet) {
    if (packet->pts == AV_NOPTS_VALUE)
        return;
    int64_t end = ticks_of(track, av_sat_add64(packet->pts, packet->duration)) - track->zero + track->shift;
    track->end = FFMAX(track->end, FFMIN(end, LONGEST_RECORDING));
}

static void feed(Track *track) {
    AVPacket *packet = track->packet;
    while (!track->has_packet && container_read(track->container, track->stream, packet)) {
        track->wants_key &= !(packet->flags & AV_PKT_FLAG_KEY);
        track->has_packet = !track->wants_key;
        if (track->wants_key)
            note_passed(track, packet);
    }
    if (input_has_failed(track->container->pb))
        track->fault = RECORDING_UNREADABLE;
    int error = avcodec_send_packet(track->decoder, track->has_packet ? packet : NULL);
    track->has_packet &= error == AVERROR(EAGAIN);
    if (error == AVERROR(ENOMEM))
        track->fault = RECORDING_NO_MEMORY;
}

/* Recordings that were joined, or taken from the air, have times that jump. */
static bool is_jump(const Track *track, int64_t time) {
    enum { LONGEST_OVERLAP = TICKS_A_SECOND / 2, LONGEST_GAP = 10 * TICKS_A_SECOND };
    bool may_leap = track->container->iformat->flags & AVFMT_TS_DISCONT;
    return time < track->time - LONGEST_OVERLAP || (may_leap && time > track->end + LONGEST_GAP);
}

static int64_t duration_of(const Track *track, int64_t since_last) {
    const AVFrame *frame = track->frame;
    if (frame->nb_samples)
        return av_rescale(frame->nb_samples, TICKS_A_SECOND, FFMAX(1, frame->sample_rate));
    int64_t stated = ticks_of(track, frame_duration(frame));
    if (stated > 0 && stated < LONGEST_RECORDING)
        return stated;
    return since_last > 0 ? since_last : USUAL_FRAME_TICKS;
}

static void time_frame(Track *track) {
    int64_t stamp = track->frame->best_effort_timestamp, time = track->end;
    if (stamp != AV_NOPTS_VALUE)
        time = ticks_of(track, stamp) - track->zero + track->shift;
    if (track->has_time && is_jump(track, time)) {
        track->shift += track->end - time;
        time = track->end;
    }
    int64_t since_last = track->has_time ? time - track->time : 0;
    track->time = av_clip64(time, -LONGEST_RECORDING, LONGEST_RECORDING);
    track->end = track->time + duration_of(track, since_last);
    track->has_time = true;
}

static bool fetch_from_device(AVFrame *frame) {
    AVFrame *copy = av_frame_alloc();
    bool is_copied =
        copy && av_hwframe_transfer_data(copy, frame, 0) == 0 && av_frame_copy_props(copy, frame) == 0;
    av_frame_unref(frame);
    if (is_copied)
        av_frame_move_ref(frame, copy);
    av_frame_free(&copy);
    return is_copied;
}

/* A packet that is damaged costs its own frame. */
bool track_next(Track *track) {
    enum { MOST_ERRORS = 1000 };
    for (int errors = 0; !track->fault && errors < MOST_ERRORS;) {
        int error = avcodec_receive_frame(track->decoder, track->frame);
        if (error == AVERROR_EOF)
            return false;
        if (error == AVERROR(ENOMEM)) {
            track->fault = RECORDING_NO_MEMORY;
        } else if (error == AVERROR(EAGAIN)) {
            feed(track);
        } else if (error || (track->frame->hw_frames_ctx && !fetch_from_device(track->frame))) {
            errors++;
        } else {
            ++*track->file.heartbeat;
            time_frame(track);
            return true;
        }
    }
    return false;
}

/* V4L2's decoders cannot be flushed. */
static void restart_decoder(Track *track) {
    av_frame_unref(track->frame);
    if (!track->decoder->codec->wrapper_name || !track->uses_hardware)
        avcodec_flush_buffers(track->decoder);
    else if (!open_decoder(track, true))
        track->fault = RECORDING_LACKS_CODEC;
    track->has_packet = false;
}

void track_seek(Track *track, int64_t time) {
    int64_t stamp = av_rescale_q_rnd(time + track->zero, TICK, track->stream->time_base, AV_ROUND_DOWN);
    restart_decoder(track);
    track->has_time = track->wants_key = false;
    track->shift = track->end = 0;
    track->has_packet =
        time > 0 && container_seek(track->container, track->stream, track->first_stamp, stamp, track->packet);
    if (!track->has_packet)
        container_rewind(track->container, track->stream, track->first_stamp);
}

void track_skip_to_key(Track *track) {
    restart_decoder(track);
    track->wants_key = true;
}

static bool decode_first(Track *track) {
    if (track_next(track))
        return true;
    if (!track->uses_hardware || !open_decoder(track, false))
        return false;
    track->fault = RECORDING_OK;
    track_seek(track, 0);
    return track_next(track);
}

void track_open(Track *track, const RecordingFile *file, enum AVMediaType type) {
    track->file = *file;
    track->packet = av_packet_alloc();
    track->frame = av_frame_alloc();
    track->fault =
        track->packet && track->frame ? container_open(&track->container, &track->file) : RECORDING_NO_MEMORY;
    track->stream = track->fault ? NULL : container_choose_stream(track->container, type);
    if (!track->stream)
        return;
    if (!open_decoder(track, file->request->may_use_hardware && type == AVMEDIA_TYPE_VIDEO)) {
        track->fault = RECORDING_LACKS_CODEC;
        return;
    }
    if (type == AVMEDIA_TYPE_VIDEO) {
        captions_open(&track->captions, track->container, file->request->language);
        container_pass_captions(track->container, &track->captions);
    }
    track->has_packet = container_read(track->container, track->stream, track->packet);
    int64_t first = track->packet->dts == AV_NOPTS_VALUE ? track->packet->pts : track->packet->dts;
    track->first_stamp = first == AV_NOPTS_VALUE ? 0 : first;
    if (!decode_first(track) && !track->fault)
        track->fault = RECORDING_DAMAGED;
}

void track_set_zero(Track *track, int64_t zero) {
    track->zero = zero;
    track->time -= zero;
    track->end -= zero;
}

void track_close(Track *track) {
    captions_close(&track->captions);
    avcodec_free_context(&track->decoder);
    av_frame_free(&track->frame);
    av_packet_free(&track->packet);
    container_close(track->container);
}
