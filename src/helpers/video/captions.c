#include "helpers/video/captions.h"

#include "base/language.h"
#include "base/writer.h"

static bool is_text(const AVStream *stream) {
    const AVCodecDescriptor *codec = avcodec_descriptor_get(stream->codecpar->codec_id);
    return stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE && codec &&
           codec->props & AV_CODEC_PROP_TEXT_SUB;
}

static bool is_in(const AVStream *stream, const char *language) {
    const AVDictionaryEntry *own = av_dict_get(stream->metadata, "language", NULL, 0);
    return own &&
           slice_equal_folded(language_primary(slice_of(own->value)), language_primary(slice_of(language)));
}

static AVStream *choose_stream(const AVFormatContext *container, const char *language) {
    AVStream *best = NULL;
    int best_rank = 0;
    bool has_marked = false;
    for (unsigned i = 0; i < container->nb_streams; i++) {
        AVStream *stream = container->streams[i];
        if (!is_text(stream))
            continue;
        bool is_marked = stream->disposition & (AV_DISPOSITION_DEFAULT | AV_DISPOSITION_FORCED);
        int rank = 2 * is_in(stream, language) + is_marked;
        has_marked |= is_marked;
        if (rank > best_rank) {
            best = stream;
            best_rank = rank;
        }
    }
    return has_marked ? best : NULL;
}

void captions_open(Captions *captions, AVFormatContext *container, const char *language) {
    AVStream *stream = choose_stream(container, language);
    const AVCodec *codec = stream ? avcodec_find_decoder(stream->codecpar->codec_id) : NULL;
    captions->decoder = codec ? avcodec_alloc_context3(codec) : NULL;
    if (!captions->decoder || avcodec_parameters_to_context(captions->decoder, stream->codecpar) < 0 ||
        avcodec_open2(captions->decoder, NULL, NULL) != 0)
        return;
    stream->discard = AVDISCARD_DEFAULT;
    captions->stream = stream;
}

void captions_close(Captions *captions) {
    avcodec_free_context(&captions->decoder);
}

/* Every decoder of text gives a line of ASS: eight fields, and then the words with their {styles}. */
static void write_words(Slice line, Writer *out) {
    enum { FIELDS = 8 };
    for (int field = 0; field < FIELDS; field++)
        slice_cut(&line, ',');
    while (line.length) {
        char escaped = (char)(line.length > 1 && line.data[0] == '\\' ? line.data[1] : 0);
        if (line.data[0] == '{') {
            slice_cut(&line, '}');
            continue;
        }
        if (escaped == 'N' || escaped == 'n')
            writer_put_byte(out, '\n');
        else if (escaped == 'h')
            writer_put_byte(out, ' ');
        else
            writer_put_byte(out, line.data[escaped != 0]);
        line = slice_skip(line, escaped ? 2 : 1);
    }
    writer_put_byte(out, '\n');
}

static int64_t ticks_of(const Captions *captions, int64_t stamp) {
    return av_rescale_q(stamp, captions->stream->time_base, (AVRational){1, TICKS_A_SECOND});
}

/* A loop, or a step back, brings the same ones again. */
static bool is_known(const Captions *captions, int64_t start, const char *text) {
    for (unsigned i = 0; i < captions->count && i < COUNT_OF(captions->latest); i++)
        if (captions->latest[i].start == start && !strcmp(captions->latest[i].text, text))
            return true;
    return false;
}

void captions_take(Captions *captions, AVPacket *packet) {
    AVSubtitle subtitle;
    int is_decoded = 0;
    if (!captions->stream || packet->stream_index != captions->stream->index ||
        packet->pts == AV_NOPTS_VALUE ||
        avcodec_decode_subtitle2(captions->decoder, &subtitle, &is_decoded, packet) < 0 || !is_decoded)
        return;
    char buffer[SUBTITLE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    for (unsigned i = 0; i < subtitle.num_rects; i++)
        if (subtitle.rects[i]->ass)
            write_words(slice_of(subtitle.rects[i]->ass), &text);
    avsubtitle_free(&subtitle);
    int64_t start = ticks_of(captions, packet->pts);
    if (slice_is_blank(writer_text(&text)) || is_known(captions, start, writer_string(&text)))
        return;
    size_t place = captions->count++ % COUNT_OF(captions->latest);
    captions->latest[place].start = start;
    captions->latest[place].end = ticks_of(captions, av_sat_add64(packet->pts, packet->duration));
    memcpy(captions->latest[place].text, buffer, sizeof buffer);
}

void captions_write(const Captions *captions, int64_t time, char text[SUBTITLE_BYTES]) {
    Writer out = writer_over(text, SUBTITLE_BYTES);
    for (unsigned i = 0; i < captions->count && i < COUNT_OF(captions->latest); i++)
        if (captions->latest[i].start <= time && time < captions->latest[i].end)
            writer_put_string(&out, captions->latest[i].text);
    writer_string(&out);
}
