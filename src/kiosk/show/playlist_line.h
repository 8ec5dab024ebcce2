/* One line of a playlist, as Notepad, TextEdit, Word or Excel saved it. */
#pragma once

#include "kiosk/schedule/schedule.h"
#include "sources/sets/set.h"

typedef struct {
    Location location;
    FileInfo info;
    int64_t duration; /* 0 if it gives none */
    int every;        /* it is one slide in so many; or 0 */
    Schedule schedule;
    Slice timing; /* all of those three as they were written, and a comment */
    Slice caption;
    bool is_gap;          /* it is faulty only in that its file cannot be opened */
    const char *fault_at; /* in the line */
} PlaylistLine;

typedef enum { LINE_SLIDE, LINE_NOTHING, LINE_FAULTY } LineKind;

/* `base` is the playlist's path. `message` says why a line is faulty, or how a slide's doubtful schedule was
 * read. */
LineKind playlist_line_read(const DocumentSet *set, Slice base, Slice line, PlaylistLine *read,
                            Writer *message);

/* Whether a faulty first line is a spreadsheet's header. */
bool playlist_line_is_header(Slice line);
/* Sets `duration` if the line is an M3U's "#EXTINF:", which gives that of the next. */
void playlist_line_announces(Slice line, int64_t *duration);
