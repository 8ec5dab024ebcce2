/* Playing a playlist. */
#pragma once

#include "kiosk/settings/settings.h"
#include "kiosk/show/playlist.h"
#include "kiosk/show/show.h"
#include "shell/browser/session.h"

/* Where the show is, in terms that hold in a changed playlist too. */
typedef struct {
    char path[LIMIT_URL_BYTES]; /* empty if it is nowhere */
    Step step;
    int64_t since; /* Unix time */
} SlidePlace;

typedef struct {
    Session *session;
    Show show; /* while no slide is due, the home page shows */
    Timer turn_timer, hours_timer, scroll_timer, prepare_timer;
    Asker asker;     /* for the slides that are slow to prepare */
    bool is_awaited; /* it is still being opened or converted */
    int failures;    /* slides in a row that could not be shown */
    uint64_t shuffles;
    bool is_playing;  /* a visitor pauses it */
    bool is_as_shown; /* nobody has been at the slide */
} Slides;

void slides_start(Slides *slides, Session *session, const Settings *settings);

static inline bool slides_exist(const Slides *slides) {
    return playlist_count(&slides->show.playlist);
}

SlidePlace slides_place(const Slides *slides);
/* Goes on from that slide, for the rest of its time. From nowhere, it starts with the first. */
void slides_play(Slides *slides, const SlidePlace *from);
/* Goes on with the next. */
void slides_resume(Slides *slides);
void slides_pause(Slides *slides);
/* `direction` is 1 or -1. */
void slides_turn(Slides *slides, int direction);

/* The slide has ended by itself, or has gone. */
void slides_go_on(Slides *slides);
/* Call when a file may have got another length, or other pages. */
void slides_measure_again(Slides *slides);

/* Call before a page is loaded. Says how its picture is to look, should it be the slide's. */
void slides_set_look(Slides *slides, const Location *location, PictureLook *look);
/* Call when the screen has gone dark or lit up. */
void slides_follow_blanking(Slides *slides);
/* Call when the page has changed by itself. It may have turned out not to be showable. */
void slides_follow_page(Slides *slides);
