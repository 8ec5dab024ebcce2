#include "helpers/video/combs.h"

#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>

enum { NOISE = 6 };

typedef uint8_t Bytes __attribute__((vector_size(16)));

static inline Bytes choose(Bytes mask, Bytes chosen, Bytes other) {
    return (chosen & mask) | (other & ~mask);
}

/* FFmpeg pads its rows to whole vectors. */
static void smooth_bytes(uint8_t *row, ptrdiff_t stride, int count) {
    for (int x = 0; x < count; x += (int)sizeof(Bytes)) {
        Bytes above, own, below;
        memcpy(&above, row + x - stride, sizeof above);
        memcpy(&own, row + x, sizeof own);
        memcpy(&below, row + x + stride, sizeof below);
        Bytes rises = (Bytes)(above < below), low = choose(rises, above, below),
              high = choose(rises, below, above);
        Bytes stands_out =
            (Bytes)(((own > high) & (own - high > NOISE)) | ((own < low) & (low - own > NOISE)));
        own = choose(stands_out, low + ((high - low) >> 1), own);
        memcpy(row + x, &own, sizeof own);
    }
}

bool combs_remove(AVFrame *frame) {
    const AVPixFmtDescriptor *format = av_pix_fmt_desc_get(frame->format);
    if (!format || format->flags & AV_PIX_FMT_FLAG_PAL)
        return true;
    if (av_frame_make_writable(frame) < 0)
        return false;
    for (int plane = 0; plane < av_pix_fmt_count_planes(frame->format); plane++) {
        int rows =
            plane == 1 || plane == 2 ? AV_CEIL_RSHIFT(frame->height, format->log2_chroma_h) : frame->height;
        int bytes = av_image_get_linesize(frame->format, frame->width, plane);
        ptrdiff_t stride = frame->linesize[plane];
        /* Deeper samples are rare here, and simply lose their odd rows. */
        bool is_simple = format->comp[0].depth == 8 && stride >= FFALIGN(bytes, (int)sizeof(Bytes));
        for (int y = 1; y < rows; y += 2) {
            uint8_t *row = frame->data[plane] + y * stride;
            if (is_simple && y + 1 < rows)
                smooth_bytes(row, stride, bytes);
            else
                memcpy(row, row - stride, (size_t)bytes);
        }
    }
    return true;
}
