/* MIME: header values, as HTTP has them too, and multipart bodies (RFC 2045, 2046 and 2557). */
#pragma once

#include "base/arena.h"

/* Takes up to the first `separator` outside quotes and angle brackets, trimmed. */
Slice mime_cut(Slice *rest, char separator);

/* The value of `name` among "name=value" items, without quotes. `data` is NULL if it is absent. */
Slice mime_parameter(Slice items, char separator, const char *name);

typedef struct {
    Slice type, location, id, content;
} MimePart;

/* Appends the parts of `body` to `parts`, decoding them in place. With an empty `content_type` the body
 * starts with headers of its own, as a .mht file does. Returns NULL, or what is wrong. */
const char *mime_split(Slice content_type, char *body, size_t length, Pool *parts);

/* ".ts" is also a programming language's, so such a file is known by its content. */
#define VIDEO_EXTENSIONS \
    "mp4 m4v mov qt avi mkv webm wmv asf mpg mpeg mpe vob tod mts m2t m2ts ogv 3gp 3g2 flv f4v"
#define SOUND_EXTENSIONS "mp3 wav ogg oga opus m4a m4b mka aac flac wma aif aiff"
