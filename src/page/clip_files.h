/* The files of a <video> or an <audio>: the first of its sources that can be played, and its subtitles. */
#pragma once

#include "media/clips.h"
#include "media/subtitles.h"
#include "page/files.h"
#include "style/cascade.h"

typedef struct {
    PageFiles *files;
    RuleTable *rules;
    const Reader *reader;
    Slice language; /* the screen's */
    Clips *clips;
    Asker *asker;
} ClipFinder;

typedef struct {
    const PageFile *file; /* NULL if there is none, or while it is on its way */
    Clip clip;
    int64_t start; /* in ticks, from the address's "#t=" */
} ClipSource;

/* Reports those that it passes over. */
ClipSource clip_files_choose(const ClipFinder *finder, NodeId element);
/* From a <track>, or else from beside `file`. With NULL for `subtitles`, they are only asked for. */
void clip_files_load_subtitles(const ClipFinder *finder, NodeId element, const PageFile *file,
                               Subtitles *subtitles);
