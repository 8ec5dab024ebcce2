/* Any text file into UTF-8 with LF line ends.
 *
 * The encoding is the first of: a byte-order mark, or the zero bytes of UTF-16 without one; the
 * transport's label; <meta>, an XML declaration or @charset; UTF-8 if that is valid; the usual code page of
 * the language. Only text that is plainly not Western, on a screen that is, has its encoding guessed. */
#pragma once

#include "base/diagnostics.h"

#include <iconv.h>

/* Keeps converters open, because opening one allocates. A zeroed one is ready. */
typedef struct {
    char language[40]; /* the screen's, for a file that has none of its own */
    struct {
        const char *encoding;
        iconv_t converter;
    } open[4];
    size_t next;
} Decoder;

/* What is known of a file from outside it. Either may be empty. */
typedef struct {
    Slice charset, language;
} EncodingHints;

static inline void decoder_use_language(Decoder *decoder, const char *language) {
    string_set(decoder->language, sizeof decoder->language, slice_of(language));
}

/* `source->text` is the last thing taken from `arena`, and is replaced by the result. Doubts about the
 * encoding are reported as warnings. */
void decode_source(Decoder *decoder, Source *source, EncodingHints hints, Arena *arena,
                   const Diagnostics *diagnostics);
/* Writes `bytes` as UTF-8. With a label that is not known they are taken for Windows-1252. */
void decode_write(Decoder *decoder, Slice label, Slice bytes, Writer *out);
void decoder_close(Decoder *decoder);

/* The web's name for the encoding of that label, or NULL. */
const char *decode_encoding_named(Slice label);
/* Writes UTF-8 in that encoding, with a numeric reference for each character that it lacks. */
void decode_write_back(const char *encoding, Slice text, Writer *out);
