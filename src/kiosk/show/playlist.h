/* Playlists: pages, pictures and videos that take turns. One comes from the set's playlist.txt, or is made
 * from a set that holds pictures or videos, and no documents but PDFs and office files. docs/schedules.md
 * describes the file. */
#pragma once

#include "kiosk/schedule/schedule.h"
#include "sources/sets/source.h"

typedef struct {
    const char *path;
    int64_t duration;         /* 0 for the default */
    const Schedule *schedule; /* NULL for always */
    Slice caption;
    int page;       /* of a PDF; 0 for each in turn */
    int interlude;  /* from 1, among the lines that come round between the others; or 0 */
    bool was_shown; /* since its hours last began */
} Slide;

typedef struct {
    /* The owner may set these. It is told of each folder whose files became slides. */
    void (*note_folder)(void *context, const char *path);
    void *context;
    bool is_for_sign; /* nobody can choose, so everything plays */
    bool keeps_gaps;  /* a line whose file cannot be shown is a slide all the same */

    Ledger ledger;
    Arena memory;
    Pool slides;
    Pool tunes;                                   /* of Slides too: sounds, which play behind the others */
    uint64_t version;                             /* changes with the slides, and with the file */
    int interlude_count, every[LIMIT_INTERLUDES]; /* each is one slide in so many */
    bool has_schedules, has_slow_slides;
    bool has_lone_document; /* and no slides, unless that turns out to be some */
} Playlist;

/* Reads the playlist of the reader's set, if it has one. Faulty lines are reported as warnings. Doubts, and
 * files that a slideshow leaves out, are remarks. `playlist` is zeroed or has been loaded before. */
void playlist_load(Playlist *playlist, const Reader *reader);
/* The same for a playlist file or a folder anywhere in the set. */
void playlist_load_zone(Playlist *playlist, const Reader *reader, const char *path);
/* Makes a lone document its one entry. */
void playlist_adopt(Playlist *playlist, const char *path);
void playlist_close(Playlist *playlist);

static inline int playlist_count(const Playlist *playlist) {
    return (int)playlist->slides.count;
}
static inline Slide *playlist_slide(const Playlist *playlist, int index) {
    return POOL_AT(&playlist->slides, Slide, index);
}
/* `time` is Unix time. */
static inline bool slide_is_due(const Slide *slide, int64_t time) {
    return !slide->schedule || schedule_includes(slide->schedule, time);
}
/* Puts the slides from `first` up to `end` in another order. */
void playlist_shuffle(Playlist *playlist, int first, int end, uint64_t seed);
