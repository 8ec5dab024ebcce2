/* The lines of a playlist that come round between the others, as "every third slide". */
#pragma once

#include "kiosk/show/playlist.h"
#include "platform/sequencer.h"

/* A zeroed one has shown nothing yet. */
typedef struct {
    uint64_t turns;
    struct {
        uint64_t turn;
        int after_entry; /* one past the slide that it showed then */
    } last[LIMIT_INTERLUDES];
    Step waiting; /* the other slide whose turn it would have been; without a part if there is none */
} Interludes;

/* As sequencer_peek. */
Step interludes_peek(const Interludes *interludes, const Playlist *playlist, Sequencer from, int direction,
                     int64_t now);
void interludes_note_turn(Interludes *interludes, const Playlist *playlist, Sequencer from, Step to,
                          int64_t now);
