/* The files of a <video> or an <audio>: the first of its sources that can be played, and its subtitles. */
#pragma once

#include "document/page/files.h"
#include "engine/style/cascade.h"
#include "media/playback/recordings.h"
#include "media/playback/subtitles.h"

typedef struct {
    PageFiles *files;
    RuleTable *rules;
    const Reader *reader;
    Slice language; /* the screen's */
    Recordings *recordings;
    Asker *asker;
} RecordingFinder;

typedef struct {
    const PageFile *file; /* NULL if there is none, or while it is on its way */
    Recording recording;
    int64_t start; /* in ticks, from the address's "#t=" */
} RecordingSource;

/* Reports those that it passes over. */
RecordingSource recording_files_choose(const RecordingFinder *finder, NodeId element);
/* From a <track>, or else from beside `file`. With NULL for `subtitles`, they are only asked for. */
void recording_files_load_subtitles(const RecordingFinder *finder, NodeId element, const PageFile *file,
                                    Subtitles *subtitles);
