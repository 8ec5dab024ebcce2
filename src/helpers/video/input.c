#include "helpers/video/input.h"

#include "helpers/video/inflater.h"

#include <errno.h>
#include <libavutil/error.h>
#include <libavutil/mem.h>

typedef struct {
    const RecordingFile *file;
    int64_t position;
    Inflater *inflater;
    bool has_failed;
} Input;

static int read_bytes(void *context, uint8_t *buffer, int wanted) {
    Input *input = context;
    int64_t left = (int64_t)input->file->request->size - input->position;
    if (left <= 0)
        return AVERROR_EOF;
    size_t count = (size_t)FFMIN(left, wanted);
    ssize_t got = input->inflater
                      ? inflater_read(input->inflater, buffer, count, (uint64_t)input->position)
                      : recording_file_read(input->file, buffer, count, (uint64_t)input->position);
    input->has_failed |= got < 0;
    if (got <= 0)
        return AVERROR_EOF;
    input->position += got;
    return (int)got;
}

static int64_t seek(void *context, int64_t offset, int whence) {
    Input *input = context;
    if (whence & AVSEEK_SIZE)
        return (int64_t)input->file->request->size;
    if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    return input->position = offset;
}

AVIOContext *input_open(const RecordingFile *file) {
    enum { BUFFER_BYTES = 64 << 10 };
    Input *input = av_malloc(sizeof *input);
    uint8_t *buffer = av_malloc(BUFFER_BYTES);
    Inflater *inflater = file->request->is_deflated ? inflater_open(file) : NULL;
    AVIOContext *opened = NULL;
    if (input && buffer && (inflater || !file->request->is_deflated)) {
        *input = (Input){file, 0, inflater, false};
        opened = avio_alloc_context(buffer, BUFFER_BYTES, 0, input, read_bytes, NULL, seek);
    }
    if (opened)
        return opened;
    inflater_close(inflater);
    av_free(buffer);
    av_free(input);
    return NULL;
}

bool input_has_failed(const AVIOContext *input) {
    return ((const Input *)input->opaque)->has_failed;
}

void input_close(AVIOContext *input) {
    if (!input)
        return;
    inflater_close(((Input *)input->opaque)->inflater);
    av_free(input->opaque);
    av_free(input->buffer);
    avio_context_free(&input);
}
