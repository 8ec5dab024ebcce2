#include "helpers/video/convert.h"

#include "helpers/video/combs.h"
#include "helpers/video/versions.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>

/* The matrix takes (p, q) to (a p + c q, b p + d q), and holds a, b, c and d at 0, 1, 3 and 4. */
static void read_turn(Converter *converter, const int32_t *matrix) {
    converter->transposes = llabs(matrix[1]) > llabs(matrix[0]);
    converter->mirrors_across = matrix[converter->transposes ? 3 : 0] < 0;
    converter->mirrors_down = matrix[converter->transposes ? 1 : 4] < 0;
}

Size convert_begin(Converter *converter, const Track *track) {
    AVFrame *frame = track->frame;
    const int32_t *matrix = stream_display_matrix(track->stream);
    if (matrix)
        read_turn(converter, matrix);
    AVRational aspect = av_guess_sample_aspect_ratio(track->container, track->stream, frame);
    double ratio = aspect.num > 0 && aspect.den > 0 ? av_clipd(av_q2d(aspect), 0.1, 10) : 1;
    Size size = {(int)lround(frame->width * fmax(1, ratio)), (int)lround(frame->height / fmin(1, ratio))};
    return converter->transposes ? (Size){size.height, size.width} : size;
}

/* The scaler would change the range of these, and painting knows both. */
static enum AVPixelFormat without_range(enum AVPixelFormat format) {
    switch (format) {
    case AV_PIX_FMT_YUVJ411P: return AV_PIX_FMT_YUV411P;
    case AV_PIX_FMT_YUVJ420P: return AV_PIX_FMT_YUV420P;
    case AV_PIX_FMT_YUVJ422P: return AV_PIX_FMT_YUV422P;
    case AV_PIX_FMT_YUVJ440P: return AV_PIX_FMT_YUV440P;
    case AV_PIX_FMT_YUVJ444P: return AV_PIX_FMT_YUV444P;
    default: return format;
    }
}

static bool is_yuv(const AVFrame *frame) {
    const AVPixFmtDescriptor *format = av_pix_fmt_desc_get(frame->format);
    return format && format->nb_components >= 3 &&
           !(format->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL));
}

/* The scaler makes BT.601 of what is not YUV. A file that does not say goes by its size, as in other players.
 */
static void read_colors(const AVFrame *frame, FrameHead *head) {
    enum { LEAST_HD_WIDTH = 1280, MOST_SD_HEIGHT = 576 };
    bool is_hd = frame->width >= LEAST_HD_WIDTH || frame->height > MOST_SD_HEIGHT;
    bool says_601 = frame->colorspace == AVCOL_SPC_BT470BG || frame->colorspace == AVCOL_SPC_SMPTE170M;
    bool is_709 = frame->colorspace == AVCOL_SPC_UNSPECIFIED ? is_hd : !says_601;
    head->matrix = is_yuv(frame) && is_709 ? MATRIX_BT709 : MATRIX_BT601;
    head->has_full_range = is_yuv(frame) && frame->color_range == AVCOL_RANGE_JPEG;
}

static bool scale(Converter *converter, const AVFrame *frame, Size size, enum AVPixelFormat format,
                  uint8_t *const *planes, const int *strides) {
    converter->scaler =
        sws_getCachedContext(converter->scaler, frame->width, frame->height, without_range(frame->format),
                             size.width, size.height, format, SWS_BILINEAR, NULL, NULL, NULL);
    uint8_t *const four_planes[4] = {planes[0], planes[1], planes[2]};
    const int four_strides[4] = {strides[0], strides[1], strides[2]};
    return converter->scaler && sws_scale(converter->scaler, (const uint8_t *const *)frame->data,
                                          frame->linesize, 0, frame->height, four_planes, four_strides) >= 0;
}

/* Its size is made even. */
static AVFrame *workpiece(AVFrame **kept, Size size, enum AVPixelFormat format) {
    Size even = {size.width + size.width % 2, size.height + size.height % 2};
    if (*kept && (*kept)->width == even.width && (*kept)->height == even.height)
        return *kept;
    av_frame_free(kept);
    AVFrame *frame = *kept = av_frame_alloc();
    if (!frame)
        return NULL;
    frame->width = even.width;
    frame->height = even.height;
    frame->format = format;
    if (av_frame_get_buffer(frame, 0) < 0)
        av_frame_free(kept);
    return *kept;
}

static bool scale_and_tone(Converter *converter, const AVFrame *frame, Size size, FrameHead *head,
                           const FramePlanes *target) {
    read_colors(frame, head);
    if (!is_yuv(frame) || !tone_is_needed(frame))
        return scale(converter, frame, size, AV_PIX_FMT_YUV420P, target->planes, target->strides);
    AVFrame *deep = workpiece(&converter->deep, size, AV_PIX_FMT_YUV420P10);
    head->matrix = MATRIX_BT709;
    head->has_full_range = true;
    return deep && scale(converter, frame, size, AV_PIX_FMT_YUV420P10, deep->data, deep->linesize) &&
           tone_map(&converter->tones, frame, deep, size, target);
}

/* In squares, so that what is read down a column stays in the processor's cache. */
static void turn_plane(const Converter *converter, const uint8_t *source, int source_stride, uint8_t *target,
                       int stride, Size size) {
    enum { SIDE = 32 };
    ptrdiff_t across = converter->transposes ? source_stride : 1,
              down = converter->transposes ? 1 : source_stride;
    if (converter->mirrors_across) {
        source += (size.width - 1) * across;
        across = -across;
    }
    if (converter->mirrors_down) {
        source += (size.height - 1) * down;
        down = -down;
    }
    for (int left = 0; left < size.width; left += SIDE)
        for (ptrdiff_t y = 0; y < size.height; y++)
            for (int x = left; x < int_min(size.width, left + SIDE); x++)
                target[y * stride + x] = source[y * down + x * across];
}

/* Cuts the frame down to what `part` shows of it. A margin gives the scaler something to go by at the edges.
 */
static void crop(AVFrame *frame, Rect part, FrameHead *head) {
    enum { GRID = 16 };
    double across = (double)head->whole.width / frame->width,
           down = (double)head->whole.height / frame->height;
    int left = int_max(0, (int)(part.x / across) - 2) / GRID * GRID,
        top = int_max(0, (int)(part.y / down) - 2) / 2 * 2;
    int right = int_min(frame->width, ((int)(rect_right(part) / across) + 4) / 2 * 2);
    int bottom = int_min(frame->height, ((int)(rect_bottom(part) / down) + 4) / 2 * 2);
    Point corner = {(int)lround(left * across), (int)lround(top * down)};
    Size size = {(int)lround(right * across) - corner.x, (int)lround(bottom * down) - corner.y};
    if (!frame_size_fits(size))
        return;
    frame->crop_left = (size_t)left;
    frame->crop_top = (size_t)top;
    frame->crop_right = (size_t)(frame->width - right);
    frame->crop_bottom = (size_t)(frame->height - bottom);
    if (av_frame_apply_cropping(frame, AV_FRAME_CROP_UNALIGNED) < 0)
        return;
    head->corner = corner;
    head->size = size;
}

static void choose_size(AVFrame *frame, Rect part, FrameHead *head) {
    head->size = head->whole;
    /* A file that does not say goes by its size, which must be the whole's. */
    FrameHead colors;
    read_colors(frame, &colors);
    if (!rect_is_empty(part) && frame->colorspace == AVCOL_SPC_UNSPECIFIED)
        frame->colorspace = colors.matrix == MATRIX_BT709 ? AVCOL_SPC_BT709 : AVCOL_SPC_BT470BG;
    if (!rect_is_empty(part) && head->whole.width > 0 && head->whole.height > 0)
        crop(frame, part, head);
    /* Painting stretches what is too large for a slot. */
    while (!frame_size_fits(head->size))
        head->whole = head->size =
            (Size){int_max(2, head->size.width / 2), int_max(2, head->size.height / 2)};
}

bool convert_frame(Converter *converter, AVFrame *frame, Rect part, FrameHead *head, uint8_t *slot) {
    bool is_upright = !converter->transposes && !converter->mirrors_across && !converter->mirrors_down;
    if (frame_is_interlaced(frame) && !combs_remove(frame))
        return false;
    choose_size(frame, is_upright ? part : (Rect){0}, head);
    FramePlanes target = frame_planes(slot, head->size);
    if (is_upright)
        return scale_and_tone(converter, frame, head->size, head, &target);
    Size size = converter->transposes ? (Size){head->size.height, head->size.width} : head->size;
    const AVFrame *unturned = workpiece(&converter->unturned, size, AV_PIX_FMT_YUV420P);
    if (!unturned)
        return false;
    FramePlanes between;
    memcpy(between.planes, unturned->data, sizeof between.planes);
    memcpy(between.strides, unturned->linesize, sizeof between.strides);
    if (!scale_and_tone(converter, frame, size, head, &between))
        return false;
    Size half = {(head->size.width + 1) / 2, (head->size.height + 1) / 2};
    for (int i = 0; i < 3; i++)
        turn_plane(converter, between.planes[i], between.strides[i], target.planes[i], target.strides[i],
                   i ? half : head->size);
    return true;
}

void convert_end(Converter *converter) {
    sws_freeContext(converter->scaler);
    av_frame_free(&converter->deep);
    av_frame_free(&converter->unturned);
    av_free(converter->tones);
}
