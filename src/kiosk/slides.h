/* Playing a playlist. */
#pragma once

#include "browser/session.h"
#include "kiosk/playlist.h"
#include "kiosk/settings.h"

typedef struct {
    Session *session;
    const Settings *settings;
    Playlist playlist;
    Timer timer;
    int index;        /* -1 while none is due, and the home page shows */
    bool is_playing;  /* a visitor pauses it */
    bool is_as_shown; /* nobody has been at the slide */
} Slides;

void slides_start(Slides *slides, Session *session, const Settings *settings);

static inline bool slides_exist(const Slides *slides) {
    return slides->playlist.slides.count;
}

void slides_play_from_start(Slides *slides);
/* Goes on with the next. */
void slides_resume(Slides *slides);
void slides_pause(Slides *slides);
/* `direction` is 1 or -1. */
void slides_turn(Slides *slides, int direction);
/* Call when the screen has gone dark or lit up. */
void slides_follow_blanking(Slides *slides);
