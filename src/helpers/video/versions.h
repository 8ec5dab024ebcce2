/* What differs between FFmpeg 5, in Debian 12, and FFmpeg 7, in Debian 13. */
#pragma once

#include <libavformat/avformat.h>
#include <stdbool.h>

#if LIBAVFORMAT_VERSION_MAJOR >= 61

static inline int64_t frame_duration(const AVFrame *frame) {
    return frame->duration;
}
static inline bool frame_is_interlaced(const AVFrame *frame) {
    return frame->flags & AV_FRAME_FLAG_INTERLACED;
}
/* NULL if it has none. */
static inline const int32_t *stream_display_matrix(const AVStream *stream) {
    const AVPacketSideData *data = av_packet_side_data_get(
        stream->codecpar->coded_side_data, stream->codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    return data ? (const void *)data->data : NULL;
}

#else

static inline int64_t frame_duration(const AVFrame *frame) {
    return frame->pkt_duration;
}
static inline bool frame_is_interlaced(const AVFrame *frame) {
    return frame->interlaced_frame;
}
static inline const int32_t *stream_display_matrix(const AVStream *stream) {
    return (const void *)av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, NULL);
}

#endif
