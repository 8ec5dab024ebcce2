/* Video and sound. A file becomes a page with one <video> or <audio>, which the helper then plays. */
#pragma once

#include "formats/format.h"

extern const Format format_video, format_sound;

static inline bool format_is_recording(const Format *format) {
    return format == &format_video || format == &format_sound;
}

/* What is known of the file so far. `clips` may be NULL. */
Clip format_clip(Clips *clips, const char *path, const FileInfo *info);
