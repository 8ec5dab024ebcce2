#include "helpers/video/inflater.h"

#include <stdlib.h>
#include <zlib.h>

/* A saved state takes 40 KB. */
enum { MOST_STATES = 64, LEAST_INTERVAL = 256 << 10, CHUNK_BYTES = 32 << 10 };

typedef struct {
    z_stream stream;
    uint64_t taken, given; /* zlib's own totals may have only 32 bits */
} State;

struct Inflater {
    const RecordingFile *file;
    uint64_t interval;
    State now, saved[MOST_STATES];
    size_t saved_count;
    uint8_t packed[CHUNK_BYTES];
};

static bool copy_state(State *to, State *from) {
    *to = (State){.taken = from->taken, .given = from->given};
    if (inflateCopy(&to->stream, &from->stream) != Z_OK)
        return false;
    to->stream.avail_in = 0;
    return true;
}

Inflater *inflater_open(const RecordingFile *file) {
    Inflater *inflater = calloc(1, sizeof *inflater);
    if (!inflater || inflateInit2(&inflater->now.stream, -MAX_WBITS) != Z_OK) {
        free(inflater);
        return NULL;
    }
    inflater->file = file;
    inflater->interval = file->request->size / MOST_STATES + LEAST_INTERVAL;
    return inflater;
}

static bool refill(Inflater *inflater) {
    State *now = &inflater->now;
    uint64_t left = inflater->file->request->packed_size - now->taken;
    ssize_t got = recording_file_read(inflater->file, inflater->packed,
                                      left < CHUNK_BYTES ? (size_t)left : CHUNK_BYTES, now->taken);
    now->stream.next_in = inflater->packed;
    now->stream.avail_in = got > 0 ? (uInt)got : 0;
    return got >= 0;
}

static ssize_t read_on(Inflater *inflater, uint8_t *buffer, size_t count) {
    State *now = &inflater->now;
    if (inflater->saved_count < MOST_STATES && now->given >= inflater->saved_count * inflater->interval &&
        !copy_state(&inflater->saved[inflater->saved_count++], now))
        return -1;
    now->stream.next_out = buffer;
    now->stream.avail_out = (uInt)count;
    for (int status = Z_OK; status == Z_OK && now->stream.avail_out;) {
        if (!now->stream.avail_in && !refill(inflater))
            return -1;
        uInt offered = now->stream.avail_in;
        status = inflate(&now->stream, Z_NO_FLUSH);
        now->taken += offered - now->stream.avail_in;
    }
    now->given += count - now->stream.avail_out;
    return (ssize_t)(count - now->stream.avail_out);
}

static bool go_near(Inflater *inflater, uint64_t position) {
    size_t after = inflater->saved_count;
    while (after && inflater->saved[after - 1].given > position)
        after--;
    State *nearest = after ? &inflater->saved[after - 1] : NULL;
    if (!nearest || (inflater->now.given <= position && inflater->now.given >= nearest->given))
        return true;
    inflateEnd(&inflater->now.stream);
    return copy_state(&inflater->now, nearest);
}

ssize_t inflater_read(Inflater *inflater, uint8_t *buffer, size_t count, uint64_t position) {
    if (!go_near(inflater, position))
        return -1;
    while (inflater->now.given < position) {
        uint8_t passed[CHUNK_BYTES];
        uint64_t gap = position - inflater->now.given;
        ssize_t got = read_on(inflater, passed, gap < sizeof passed ? (size_t)gap : sizeof passed);
        if (got <= 0)
            return got;
    }
    return read_on(inflater, buffer, count);
}

void inflater_close(Inflater *inflater) {
    if (!inflater)
        return;
    for (size_t i = 0; i < inflater->saved_count; i++)
        inflateEnd(&inflater->saved[i].stream);
    inflateEnd(&inflater->now.stream);
    free(inflater);
}
