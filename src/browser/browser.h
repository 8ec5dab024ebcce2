/* The browser: a page, its view, and the rules that lead from one page to the next.
 *
 *   browser.c     starting, timers and frames
 *   navigation.c  opening, going back, reloading
 *   links.c       following links, and working controls
 *   gestures.c    touches
 *   keys.c        keys and toolbar buttons
 *   kiosk.c       idleness, opening hours and playlists
 *   sets.c        which set is showing, and changes on disk
 *   online.c      waiting for servers, and newer pages from them
 *   arrivals.c    pictures that come late, and animations
 *
 * It reads no clock: whoever runs it says what time it is, which is how a script's day passes at once. */
#pragma once

#include "base/input.h"
#include "browser/history.h"
#include "browser/playlist.h"
#include "browser/search_index.h"
#include "browser/view.h"
#include "load/watcher.h"

#define NEVER INT64_MAX
#define VISITOR_ZOOM_LEAST 0.5f
#define VISITOR_ZOOM_MOST 4.0f

typedef enum {
    TIMER_FLING,
    TIMER_INDICATOR,
    TIMER_NOTICE,
    TIMER_REFRESH,
    TIMER_SLIDE,
    TIMER_IDLE,
    TIMER_BLANK,
    TIMER_FILES,
    TIMER_SEARCH,
    TIMER_ANIMATION,
    TIMER_CHECK,
    TIMER_NETWORK,
    TIMER_COUNT
} Timer;

typedef struct {
    enum {
        TOUCH_NONE,
        TOUCH_UNDECIDED,
        TOUCH_SCROLLS,
        TOUCH_BUTTON,
        TOUCH_SWIPES,
        TOUCH_PINCHES,
        TOUCH_SPENT
    } state;
    int64_t fingers[2];
    Point start, points[2], start_scroll;
    double start_spread;
    Button button;
    PlaneId plane; /* under the finger; once it moves, the one that scrolls */
    bool pans;
    struct {
        Point point;
        int64_t time;
    } trail[16];
    size_t trail_count;
    double speed_x, speed_y, fling_x,
        fling_y; /* pixels a millisecond, and the fraction of a pixel still to go */
    int64_t fling_time;
} Gestures;

typedef struct {
    Playlist playlist;
    int slide;
    bool is_playing, was_open;
    bool is_untouched; /* since it last forgot a visitor */
    int64_t awake_since;
} Kiosk;

typedef struct {
    Settings system_settings;         /* before any set's own file */
    Location start;                   /* what was asked for on the command line */
    char media_root[LIMIT_URL_BYTES]; /* empty while the built-in set shows */
    uint64_t version;
    Watcher watcher;
} Sets;

typedef enum { HISTORY_ADDS, HISTORY_REPLACES } HistoryEffect;

/* How long a server is waited for when there is a copy to show instead, in milliseconds. */
enum { SERVER_PATIENCE = 1500 };

typedef struct {
    Location wanted; /* as it was asked for, before any redirect */
    HistoryEffect effect;
    bool is_active, is_opening; /* else `wanted` is the page that shows, and is being checked */
    bool is_impatient, has_rehearsed, is_swapping, has_failed, shows_progress, has_reported_cache;
    uint64_t rehearsed_changes;
    LoadStatus rehearsed_trouble;
    PageWait wait;
    int64_t since, filled_at, held_since;
    int retry_delay;
} Online;

typedef struct {
    Engine *engine;
    int64_t now;          /* milliseconds, steady */
    int64_t clock_offset; /* from that to Unix time */
    int64_t timers[TIMER_COUNT];
    float visitor_zoom;
    bool has_quit;
    void (*present)(void *context, const Rect *rects, int count);
    void *present_context;
    Location home, refresh_target;
    Page page;
    View view;
    struct {
        PictureRequest request; /* the one being decoded */
        bool has_looked_ahead;  /* to the next slide */
    } arrivals;
    Gestures gestures;
    Kiosk kiosk;
    Sets sets;
    Online online;
    SearchIndex search;
    History history;
} Browser;

/* `browser` is zeroed but for `engine`, the time and `present`. False if it starts on an error page. */
bool browser_start(Browser *browser, Bitmap screen, const Location *start);
void browser_close(Browser *browser);
void browser_resize(Browser *browser, Bitmap screen);
void browser_input(Browser *browser, const Input *input);

/* When browser_advance next has something to do, or NEVER. */
int64_t browser_next_deadline(const Browser *browser);
/* Moves the time on, and runs the timers that are due. */
void browser_advance(Browser *browser, int64_t now);
/* Paints and presents what has changed; then finishes laying out a long page, and does so again. */
void browser_show(Browser *browser);

static inline void browser_set_timer(Browser *browser, Timer timer, int64_t delay) {
    browser->timers[timer] = delay == NEVER ? NEVER : browser->now + delay;
}
void browser_finish_layout(Browser *browser);
/* Both return whether anything moved. Plane 0 is the page, which shows its position indicator. The second
 * scrolls the page or, if that fits the screen, the largest area in it. */
bool browser_scroll_plane(Browser *browser, PlaneId plane, int dx, int dy);
bool browser_scroll_by(Browser *browser, int dx, int dy);
void browser_notify(Browser *browser, Slice text, int64_t duration);
/* Zeros release it. */
void browser_press(Browser *browser, LinkId link, BoxId touched);

/* navigation.c. What cannot be opened gives a notice, keeps the page, and returns false; so does an error
 * page. */
bool navigation_open(Browser *browser, const Location *location, HistoryEffect effect);

/* The same, but without waiting for a server first. */
bool navigation_arrive(Browser *browser, const Location *location, HistoryEffect effect);
/* Gives the notice, and returns false. */
bool navigation_refuse(Browser *browser, const Location *location, LoadStatus status);
/* Makes an element in a frame the :target, and scrolls the frame to it. */
void navigation_show_target(Browser *browser, NodeId element);
void navigation_go(Browser *browser, int step);
/* Keeps the position, as a share of the page if its length has changed for another size or zoom. */
bool navigation_reload(Browser *browser);
/* Reloads if the room for the page, or the zoom, is not what it was laid out for. */
void navigation_refit(Browser *browser);
/* Forgets the history. Shows an error page if need be, since there is no other to keep. */
bool navigation_restart(Browser *browser, const Location *location);
/* After a change in the page's own state, keeping the position. */
void navigation_lay_out_again(Browser *browser);
/* For :focus. Lays the page out again if that may matter, or if `has_changed` says that it must. */
void navigation_focus(Browser *browser, NodeId element, bool has_changed);

void navigation_zoom(Browser *browser, float factor);
/* On the search page: adds to the query. '\b' erases, '\n' puts the keyboard away and 0 brings it back. */
void navigation_type(Browser *browser, uint32_t character);
/* Follows the page's <meta> refresh. */
void navigation_refresh(Browser *browser);
void navigation_report_shortage(Browser *browser);

/* links.c. `reference` is relative to the current page. */
bool links_follow(Browser *browser, Slice reference);
void links_activate(Browser *browser, LinkId link, Point on_page);

/* arrivals.c */
/* Takes what has been decoded, and starts on the next. Returns whether there is something new to paint. */
bool arrivals_advance(Browser *browser);
/* Returns once every picture on screen has been painted. */
void arrivals_wait(Browser *browser);
void arrivals_animate(Browser *browser);

/* online.c. The page stays, and can be used, until the next is ready. */
void online_open(Browser *browser, const Location *location, HistoryEffect effect);

/* Returns whether a page was being opened. */
bool online_cancel(Browser *browser);

/* Call before a page is shown in any other way. */
void online_note_page(Browser *browser, const Location *asked);

/* Asks the server whether the page has changed. */
void online_check(Browser *browser);
void online_advance(Browser *browser);

/* For scripts: sleeps in real time until the page has all its files. False if it could not be opened. */
bool online_wait(Browser *browser, bool waits_for_newer);

/* gestures.c */
void gestures_touch(Browser *browser, InputKind kind, int64_t finger, Point point);
void gestures_continue_fling(Browser *browser);
/* What is under the finger has changed, so the touch means nothing any more. */
void gestures_cancel(Browser *browser);

/* keys.c */
void keys_press(Browser *browser, Key key);
/* Scrolls a link into view, and gives a point of it on the screen. False if it has no place to touch. */
bool keys_reveal_link(Browser *browser, LinkId link, Point *point);

/* kiosk.c */
/* Goes to the set's first slide or home page, and forgets the visitor. */
bool kiosk_reset(Browser *browser);
/* Somebody is there. Returns true if that only woke the screen. */
bool kiosk_note_activity(Browser *browser);
void kiosk_change_slide(Browser *browser, int direction);
void kiosk_update_blanking(Browser *browser);
void kiosk_on_idle(Browser *browser);

/* sets.c */
/* Opens the set of `location`, without showing anything. Returns NULL or the cause. The URL of a zip that has
 * come is changed to its root. */
const char *sets_open_for(Engine *engine, Location *location);

/* Enters the set afresh if a newer zip has come from its server. Returns whether one had. */
bool sets_take_download(Browser *browser);
/* Applies the set's placard.conf over `settings`. */
void sets_read_settings(Engine *engine, Settings *settings, Arena work, const Diagnostics *diagnostics);
bool sets_start(Browser *browser, const Location *start);
/* Call when the watcher has something. The work follows once things have been quiet for a moment. */
void sets_note_change(Browser *browser);
void sets_examine(Browser *browser);
void sets_watch_page(Browser *browser);
