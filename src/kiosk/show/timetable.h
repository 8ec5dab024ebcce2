/* A playlist in step: what shows follows from the playlist and the time alone, so screens need share only the
 * clock. Times are Unix time, in milliseconds. */
#pragma once

#include "base/pace.h"
#include "document/page/engine.h"
#include "kiosk/show/playlist.h"
#include "platform/sequencer.h"

/* One step, and the time that is its own. */
typedef struct {
    Step step; /* NO_STEP while nothing is due */
    int64_t since, until;
    Pace pace;
} TimedStep;

/* A zeroed one is empty. */
typedef struct {
    uint64_t version;      /* of what it was measured for */
    struct Memory *memory; /* NULL until it is first used */
    int measured;          /* entries; the rest count as one usual slide each */
} Timetable;

typedef struct {
    const Playlist *playlist;
    int64_t usual, shortest; /* times of a slide */
    bool shuffles;
    int64_t away; /* of the slide that a zone is on; else 0 */
} Plan;

/* Asks the helpers for each file's length and pages. Returns false while some have not answered. */
bool timetable_measure(Timetable *timetable, const Plan *plan, Engine *engine);
/* Call timetable_measure first. */
TimedStep timetable_find(const Timetable *timetable, const Plan *plan, int64_t time);
void timetable_close(Timetable *timetable);
