/* Playlists: pages and pictures that take turns. One comes from the set's playlist.txt, or is made from
 * a set that holds only pictures. docs/kiosk.md describes the file. */
#pragma once

#include "kiosk/schedule.h"
#include "page/engine.h"

typedef struct {
    const char *path;
    int64_t duration; /* 0 for the default */
    Schedule schedule;
} Slide;

typedef struct {
    Ledger ledger;
    Arena memory;
    Pool slides;
} Playlist;

#define PLAYLIST_FILE "playlist.txt"

/* Reads the playlist of the engine's set, if it has one, reporting faulty lines. `work` is borrowed. */
void playlist_load(Playlist *playlist, Engine *engine, Arena work, const Diagnostics *diagnostics);
/* The first slide after `index`, going round in `direction` (1 or -1), that may show at a Unix time; or -1.
 */
int playlist_next(const Playlist *playlist, int index, int direction, int64_t time);
static inline const Slide *playlist_slide(const Playlist *playlist, int index) {
    return POOL_AT(&playlist->slides, Slide, index);
}
