/* Subtitles from a WebVTT or SubRip file: their words and times, without their styles and places. */
#pragma once

#include "sources/sets/source.h"

typedef struct {
    int64_t start, end; /* in milliseconds */
    int64_t latest_end; /* of it and all before it */
    Slice text;         /* lines, each with its line feed */
} Subtitle;

/* A zeroed one is empty. Its memory is outside the budget. */
typedef struct {
    uint64_t file_key;
    void *memory;
    Subtitle *list; /* by their starts */
    size_t count;
} Subtitles;

/* Reports what is wrong, and keeps the rest. */
void subtitles_load(Subtitles *subtitles, const Reader *reader, const char *path, const FileInfo *info);
void subtitles_close(Subtitles *subtitles);
/* Writes all that show at that time. */
void subtitles_write(const Subtitles *subtitles, int64_t time, Writer *out);
