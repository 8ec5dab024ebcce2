/* One recording being played: where it is, and which frame that makes. It has a decoder only while it needs
 * one. */
#pragma once

#include "media/playback/mixer.h"
#include "media/playback/presentation.h"
#include "media/playback/recordings.h"
#include "media/playback/subtitles.h"

/* What all players work with. */
typedef struct {
    Recordings recordings;
    Mixer mixer;
    const Diagnostics *log;
    int volume, most_volume; /* in per cent */
    bool has_speech;
    bool has_speaker;    /* a device is taking the mixer's sound */
    bool awaits_speaker; /* one is about to be opened, and a recording with sound does not start until then */
    int64_t now, time;   /* the loop's, and the mixer's */
    int64_t unseen_until; /* a script skips what nobody could look at */
    uint64_t frames_dropped;
} MediaContext;

/* What its owner or a visitor has asked of it, until it ends. */
typedef enum { PLAYER_PAUSED, PLAYER_PLAYING, PLAYER_ENDED } PlayerState;

/* Whether time is really passing for it. One that plays stands still until its decoder is ready. */
typedef enum {
    PLAYER_CLOCK_UNSTARTED,
    PLAYER_CLOCK_SCHEDULED, /* it is up next, and its start is fixed to the end of its leader */
    PLAYER_CLOCK_RUNNING,
    PLAYER_CLOCK_STOPPED,
} PlayerClock;

typedef enum {
    PLAYER_TURN_NOW,
    PLAYER_TURN_NEXT,
    PLAYER_TURN_NEXT_UNPREPARED, /* there was no memory to make it ready */
} PlayerTurn;

typedef enum {
    PLAYER_FRAME_WANTED,   /* it has none, or one for another time or size */
    PLAYER_FRAME_BORROWED, /* it is the first in the decoder's ring */
    PLAYER_FRAME_COPIED,   /* to `still` */
} PlayerFrame;

typedef struct Player Player;

struct Player {
    uint64_t key; /* 0 while there is none in this place */
    Content content;
    char path[LIMIT_URL_BYTES];

    /* Its owner sets these. Times are in ticks. */
    PlayerState state;
    bool is_muted, loops;
    bool is_chosen;   /* a visitor asked for it, and is taken to be watching while it runs */
    bool is_resting;  /* it is out of view, and stands still meanwhile */
    bool wants_still; /* a frame, even before it is played */
    int64_t stop_at;  /* of one that loops: how long it plays in all; or 0 */
    Size size;        /* that it is shown at */
    Rect part;        /* of that, which alone is wanted; empty for all */
    bool keeps_step;  /* then it is at position 0 at `starts_at`, by the loop's clock */
    int64_t starts_at;
    /* One that is up next is made ready from `prepare_at` on, by the loop's clock. With a leader it is made
     * ready and started by the end of that. */
    PlayerTurn turn;
    const Player *leader;
    int64_t prepare_at;

    Recording recording;
    Presentation presentation;
    bool has_new_frame; /* until whoever shows it says that it has */
    Subtitles subtitles;
    char own_subtitle[SUBTITLE_BYTES]; /* that came with its frame */
    int64_t controls_until;            /* by the loop's clock */

    MediaDecoder *decoder;
    PlayerClock clock;
    PlayerFrame frame;
    void *still;                 /* its frame, if that is not in the decoder */
    int64_t origin;              /* the mixer's time at `position` 0, while it runs */
    int64_t position;            /* counts on through the rounds since the last cue */
    int64_t passed;              /* in the rounds before that */
    int64_t corrected_at;        /* by the loop's clock */
    int64_t last_round;          /* once it does not loop */
    int64_t needed_at, retry_at; /* by the loop's clock: it last needed its decoder; it may have one again */
};

static inline bool player_is_running(const Player *player) {
    return player->clock == PLAYER_CLOCK_RUNNING || player->clock == PLAYER_CLOCK_SCHEDULED;
}

/* One that has ended stays so. */
static inline void player_pause(Player *player) {
    if (player->state == PLAYER_PLAYING)
        player->state = PLAYER_PAUSED;
}

/* It starts paused. */
void player_open(Player *player, uint64_t key, const Content *content, uint64_t file_key);
void player_close(Player *player, MediaContext *media);

/* Returns when it is next due, by the loop's clock. */
int64_t player_advance(Player *player, MediaContext *media);

/* Within the recording. */
int64_t player_position(const Player *player);
void player_seek(Player *player, MediaContext *media, int64_t position);
/* After its end, it starts again. */
void player_play(Player *player, MediaContext *media);
/* Until it ends, by what is known of its length; NEVER if it does not. */
int64_t player_ticks_left(const Player *player);

bool player_wants_speaker(const Player *player, const MediaContext *media);
/* Whether a frame is on its way, and it has none that will do. */
bool player_awaits_frame(const Player *player);
