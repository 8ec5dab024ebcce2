/* A playlist's sounds, played one after the other behind its slides. */
#pragma once

#include "kiosk/show/playlist.h"
#include "shell/compositor/view.h"

typedef struct {
    Player *player; /* NULL for none */
    int index;
} Tune;

typedef struct {
    const View *view;
    const Playlist *playlist;
    Tune current, next;
} Music;

/* Call before the playlist is loaded again. */
void music_stop(Music *music);
/* Call when the page has changed, the screen has gone dark or lit up, or a recording has ended. */
void music_follow(Music *music);
