#include "sources/net/web_unpack.h"

#include "base/library.h"
#include "sources/sets/mime.h"

#include <brotli/decode.h>
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

/* clang-format off */
#define ZLIB_FUNCTIONS(X) X(inflateInit2_) X(inflate) X(inflateReset) X(inflateEnd)
#define BROTLI_FUNCTIONS(X) \
    X(BrotliDecoderCreateInstance) X(BrotliDecoderDecompressStream) X(BrotliDecoderDestroyInstance)
/* clang-format on */

enum { CHUNK_BYTES = 1 << 14 };

typedef enum { PACKING_GZIP, PACKING_OLD_GZIP, PACKING_DEFLATE, PACKING_BROTLI } Packing;
#define PACKINGS "gzip x-gzip deflate br"

struct Unpacker {
    Packing packing;
    bool has_ended;
    struct {
        ZLIB_FUNCTIONS(LIBRARY_POINTER)
    } zlib;
    struct {
        BROTLI_FUNCTIONS(LIBRARY_POINTER)
    } brotli;
    z_stream stream;             /* has a state once it has begun */
    BrotliDecoderState *decoder; /* likewise */
};

Unpacker *unpacker_open(Slice content_encoding) {
    int packing = -1;
    while (content_encoding.length && packing < 0)
        packing = slice_word_index(mime_cut(&content_encoding, ','), PACKINGS);
    Unpacker *unpacker = packing < 0 ? NULL : calloc(1, sizeof *unpacker);
    if (unpacker)
        unpacker->packing = (Packing)packing;
    return unpacker;
}

/* "deflate" should have zlib's header, whose first byte names method 8, but some servers send it bare. */
static bool begin_inflating(Unpacker *unpacker, uint8_t first_byte) {
    enum { ANY_HEADER = 32 + MAX_WBITS, NO_HEADER = -MAX_WBITS };
    bool is_bare = unpacker->packing == PACKING_DEFLATE && (first_byte & 0x0F) != Z_DEFLATED;
    return library_open("libz.so.1", ZLIB_FUNCTIONS(LIBRARY_NAME), &unpacker->zlib) &&
           unpacker->zlib.inflateInit2_(&unpacker->stream, is_bare ? NO_HEADER : ANY_HEADER, ZLIB_VERSION,
                                        sizeof(z_stream)) == Z_OK;
}

static bool feed_zlib(Unpacker *unpacker, Slice bytes, UnpackedTaker take, void *context) {
    enum { GZIP_FIRST_BYTE = 0x1F };
    z_stream *stream = &unpacker->stream;
    if (!stream->state && !begin_inflating(unpacker, (uint8_t)bytes.data[0]))
        return false;
    stream->next_in = (const Bytef *)bytes.data;
    stream->avail_in = (uInt)bytes.length;
    do {
        /* A gzip file may have several members. Anything else after the end is passed over. */
        if (unpacker->has_ended && (!stream->avail_in || *stream->next_in != GZIP_FIRST_BYTE))
            return true;
        if (unpacker->has_ended)
            unpacker->zlib.inflateReset(stream);
        char chunk[CHUNK_BYTES];
        stream->next_out = (Bytef *)chunk;
        stream->avail_out = sizeof chunk;
        int result = unpacker->zlib.inflate(stream, Z_NO_FLUSH);
        unpacker->has_ended = result == Z_STREAM_END;
        if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
            return false;
        if (!take(context, (Slice){chunk, sizeof chunk - stream->avail_out}))
            return false;
    } while (stream->avail_in || !stream->avail_out);
    return true;
}

static bool feed_brotli(Unpacker *unpacker, Slice bytes, UnpackedTaker take, void *context) {
    if (!unpacker->decoder &&
        library_open("libbrotlidec.so.1", BROTLI_FUNCTIONS(LIBRARY_NAME), &unpacker->brotli))
        unpacker->decoder = unpacker->brotli.BrotliDecoderCreateInstance(NULL, NULL, NULL);
    const uint8_t *in = (const uint8_t *)bytes.data;
    BrotliDecoderResult result =
        unpacker->decoder ? BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT : BROTLI_DECODER_RESULT_ERROR;
    while (result == BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT) {
        uint8_t chunk[CHUNK_BYTES], *out = chunk;
        size_t room = sizeof chunk;
        result = unpacker->brotli.BrotliDecoderDecompressStream(unpacker->decoder, &bytes.length, &in, &room,
                                                                &out, NULL);
        if (!take(context, (Slice){(const char *)chunk, sizeof chunk - room}))
            return false;
    }
    unpacker->has_ended = result == BROTLI_DECODER_RESULT_SUCCESS;
    return result != BROTLI_DECODER_RESULT_ERROR;
}

bool unpacker_feed(Unpacker *unpacker, Slice bytes, UnpackedTaker take, void *context) {
    if (unpacker->packing == PACKING_BROTLI)
        return feed_brotli(unpacker, bytes, take, context);
    return feed_zlib(unpacker, bytes, take, context);
}

bool unpacker_has_ended(const Unpacker *unpacker) {
    return unpacker->has_ended;
}

void unpacker_close(Unpacker *unpacker) {
    if (unpacker && unpacker->stream.state)
        unpacker->zlib.inflateEnd(&unpacker->stream);
    if (unpacker && unpacker->decoder)
        unpacker->brotli.BrotliDecoderDestroyInstance(unpacker->decoder);
    free(unpacker);
}
