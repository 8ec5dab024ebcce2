#include "helpers/video/container.h"

#include "helpers/video/input.h"

/* None of these is a list of other files. */
#define KNOWN_FORMATS "mov,matroska,avi,asf,mpegts,mpeg,flv,ogg,mp3,aac,flac,wav,aiff"

/* NOLINTNEXTLINE(readability-non-const-parameter): FFmpeg decides the signature */
static int refuse_to_open(AVFormatContext *container, AVIOContext **input, const char *url, int flags,
                          AVDictionary **options) {
    (void)container;
    (void)input;
    (void)url;
    (void)flags;
    (void)options;
    return AVERROR(EPERM);
}

static bool has_box(AVIOContext *input, uint32_t wanted) {
    enum { MOST_BOXES = 64, HEAD_BYTES = 8 };
    int64_t place = 0, end = avio_size(input);
    for (int i = 0; i < MOST_BOXES && place < end && avio_seek(input, place, SEEK_SET) >= 0; i++) {
        int64_t size = avio_rb32(input);
        uint32_t name = avio_rl32(input);
        if (size == 1)
            size = (int64_t)(avio_rb64(input) & INT64_MAX);
        if (size < HEAD_BYTES || size > end - place)
            return false;
        if (name == wanted)
            return true;
        place += size;
    }
    return false;
}

static RecordingFault fault_of(AVIOContext *input, int error) {
    if (input_has_failed(input))
        return RECORDING_UNREADABLE;
    if (error == AVERROR(ENOMEM))
        return RECORDING_NO_MEMORY;
    bool lacks_index =
        has_box(input, MKTAG('f', 't', 'y', 'p')) && !has_box(input, MKTAG('m', 'o', 'o', 'v'));
    return lacks_index ? RECORDING_LACKS_INDEX : RECORDING_DAMAGED;
}

RecordingFault container_open(AVFormatContext **opened, const RecordingFile *file) {
    AVIOContext *input = input_open(file);
    AVFormatContext *container = input ? avformat_alloc_context() : NULL;
    if (!container) {
        input_close(input);
        return RECORDING_NO_MEMORY;
    }
    container->pb = input;
    container->io_open = refuse_to_open;
    container->format_whitelist = av_strdup(KNOWN_FORMATS);
    container->protocol_whitelist = av_strdup("none");
    int error = avformat_open_input(&container, "", NULL, NULL);
    if (error < 0) {
        RecordingFault fault = fault_of(input, error);
        input_close(input);
        return fault;
    }
    /* That decodes some frames twice, and these two say all that is needed in their headers. */
    const char *name = container->iformat->name;
    if (!strstr(name, "mp4") && !strstr(name, "matroska"))
        avformat_find_stream_info(container, NULL);
    *opened = container;
    return RECORDING_OK;
}

void container_close(AVFormatContext *container) {
    AVIOContext *input = container ? container->pb : NULL;
    avformat_close_input(&container);
    input_close(input);
}

/* A song's cover is no video. A phone may add tracks of sound that nothing decodes. */
static int rank_of(const AVStream *stream, enum AVMediaType type) {
    if (stream->codecpar->codec_type != type || stream->disposition & AV_DISPOSITION_ATTACHED_PIC)
        return 0;
    return 1 + 2 * (avcodec_find_decoder(stream->codecpar->codec_id) != NULL) +
           !!(stream->disposition & AV_DISPOSITION_DEFAULT);
}

AVStream *container_choose_stream(AVFormatContext *container, enum AVMediaType type) {
    AVStream *best = NULL;
    for (unsigned i = 0; i < container->nb_streams; i++) {
        AVStream *stream = container->streams[i];
        stream->discard = AVDISCARD_ALL;
        if (rank_of(stream, type) > (best ? rank_of(best, type) : 0))
            best = stream;
    }
    if (best)
        best->discard = AVDISCARD_DEFAULT;
    return best;
}

int64_t container_length(const AVFormatContext *container, const AVStream *stream) {
    int64_t length = 0;
    if (stream->duration > 0)
        length = av_rescale_q(stream->duration, stream->time_base, (AVRational){1, TICKS_A_SECOND});
    else if (container->duration > 0)
        length = av_rescale(container->duration, TICKS_A_SECOND, AV_TIME_BASE);
    return av_clip64(length, 0, LONGEST_RECORDING);
}

bool container_read(AVFormatContext *container, const AVStream *stream, AVPacket *packet) {
    for (av_packet_unref(packet); av_read_frame(container, packet) >= 0; av_packet_unref(packet)) {
        bool is_cut_short =
            packet->flags & AV_PKT_FLAG_CORRUPT && stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO;
        if (packet->stream_index == stream->index && packet->size && !is_cut_short)
            return true;
        if (container->opaque)
            captions_take(container->opaque, packet);
    }
    return false;
}

void container_pass_captions(AVFormatContext *container, Captions *captions) {
    container->opaque = captions;
}

void container_rewind(AVFormatContext *container, const AVStream *stream, int64_t first_stamp) {
    int flags = container->iformat->flags;
    bool has_no_index = flags & AVFMT_TS_DISCONT && !(flags & AVFMT_NO_BYTE_SEEK) &&
                        strcmp(container->iformat->name, "ogg") != 0;
    if (has_no_index)
        av_seek_frame(container, -1, 0, AVSEEK_FLAG_BYTE);
    else if (av_seek_frame(container, stream->index, first_stamp, AVSEEK_FLAG_BACKWARD) < 0)
        av_seek_frame(container, stream->index, first_stamp, AVSEEK_FLAG_ANY);
}

static bool read_key_packet(AVFormatContext *container, const AVStream *stream, int64_t latest,
                            AVPacket *packet) {
    while (container_read(container, stream, packet)) {
        int64_t stamp = packet->pts == AV_NOPTS_VALUE ? packet->dts : packet->pts;
        if (stamp == AV_NOPTS_VALUE)
            continue;
        if (stamp > latest)
            return false;
        if (packet->flags & AV_PKT_FLAG_KEY)
            return true;
    }
    return false;
}

/* A file without an index lands anywhere near, and half a file has nothing at its later times. */
bool container_seek(AVFormatContext *container, const AVStream *stream, int64_t first_stamp, int64_t stamp,
                    AVPacket *packet) {
    int64_t second = FFMAX(1, av_rescale_q(1, (AVRational){1, 1}, stream->time_base));
    for (int64_t back = 0; av_sat_sub64(stamp, back) > first_stamp && back < INT64_MAX / 4;
         back = 2 * back + second)
        if (av_seek_frame(container, stream->index, stamp - back, AVSEEK_FLAG_BACKWARD) >= 0 &&
            read_key_packet(container, stream, stamp, packet))
            return true;
    return false;
}
