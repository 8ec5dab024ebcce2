#include "helpers/manage/call.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void set_response(Call *call, unsigned status, const char *type, struct MHD_Response *response) {
    if (call->response)
        MHD_destroy_response(call->response);
    call->status = status;
    call->response = response;
    MHD_add_response_header(response, "Content-Type", type);
}

void call_answer(Call *call, unsigned status, const char *type, Slice bytes) {
    set_response(call, status, type,
                 MHD_create_response_from_buffer(bytes.length, (void *)bytes.data, MHD_RESPMEM_MUST_COPY));
}

void call_answer_file(Call *call, const char *type, int file) {
    struct stat status;
    if (file >= 0 && fstat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        set_response(call, MHD_HTTP_OK, type, MHD_create_response_from_fd64((uint64_t)status.st_size, file));
        return;
    }
    if (file >= 0)
        close(file);
    call_conclude(call, ENOENT);
}

void call_fail(Call *call, unsigned status, const char *cause) {
    call_answer(call, status, "text/plain; charset=utf-8", slice_of(cause));
}

void call_conclude(Call *call, int fault) {
    if (!fault)
        call_fail(call, MHD_HTTP_OK, "");
    else if (fault == ENOENT)
        call_fail(call, MHD_HTTP_NOT_FOUND, N_("no such file"));
    else if (fault == ENOSPC || fault == EDQUOT || fault == EFBIG)
        call_fail(call, MHD_HTTP_INSUFFICIENT_STORAGE,
                  N_("the screen's disk is full; remove a large file, and publish"));
    else if (fault == ENOTDIR || fault == EISDIR || fault == EEXIST || fault == ENOTEMPTY)
        call_fail(call, MHD_HTTP_CONFLICT, N_("a file and a folder cannot have the same name"));
    else
        call_fail(call, MHD_HTTP_INTERNAL_SERVER_ERROR, strerror(fault));
}

void call_let_keep(Call *call) {
    if (call->status == MHD_HTTP_OK)
        MHD_add_response_header(call->response, "Cache-Control", "private, max-age=604800");
}

static void append(void *stream, Slice bytes) {
    if (stream)
        fwrite(bytes.data, 1, bytes.length, stream);
}

Writer *text_open(Text *text) {
    text->bytes = NULL;
    text->length = 0;
    text->stream = open_memstream(&text->bytes, &text->length);
    text->out = (Writer){text->buffer, sizeof text->buffer, .flush = append, .context = text->stream};
    return &text->out;
}

void call_answer_json(Call *call, Text *text) {
    writer_flush(&text->out);
    if (text->stream && fclose(text->stream) == 0)
        call_answer(call, MHD_HTTP_OK, "application/json", (Slice){text->bytes, text->length});
    else
        call_conclude(call, ENOMEM);
    free(text->bytes);
}

static Slice look_up(const Call *call, enum MHD_ValueKind kind, const char *name) {
    const char *value = MHD_lookup_connection_value(call->connection, kind, name);
    return slice_of(value ? value : "");
}

Slice call_header(const Call *call, const char *name) {
    return look_up(call, MHD_HEADER_KIND, name);
}

Slice call_argument(const Call *call, const char *name) {
    return look_up(call, MHD_GET_ARGUMENT_KIND, name);
}
