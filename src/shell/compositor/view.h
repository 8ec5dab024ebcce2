/* A document in its place: on the screen, in another's zone, or out of sight. Other code changes its `wanted`
 * state, or notes what has changed in it. view_damage.c compares that with what was last shown, and alone
 * decides which pixels to move and to repaint. */
#pragma once

#include "document/page/page.h"
#include "graphics/paint/damage.h"

enum { FRAME_TIME = 16 }; /* milliseconds */

/* From back to front. */
typedef enum {
    LEVEL_HIDDEN,
    LEVEL_IN_ZONE,
    LEVEL_PAGE,
    /* Touches go through these two. */
    LEVEL_MARK,
    LEVEL_NOTICE,
    LEVEL_BUTTON, /* it floats over the page */
    LEVEL_BAR,    /* the page makes room for it */
    LEVEL_COVER,
    LEVEL_ALERT,
} Level;

typedef struct {
    Rect place; /* on the upright screen; of one that is not there itself, only the size counts */
    Point scroll;
    LinkId pressed, focused;
    BoxId touched; /* the box under the finger, which :hover and :active go by */
    Slice highlight;
    int indicator_opacity; /* 0 to 255 */
} ViewState;

/* A job whose result is to be painted. */
typedef struct {
    uint64_t job;
    PictureId picture;
    Rect part; /* of a page of a PDF */
    bool is_close_up;
} Awaited;

typedef struct View View;

/* All that there are, and what they have in common. */
typedef struct {
    View *first; /* from back to front */
    Engine *engine;
    Loop *loop;
    int finger;           /* see finger_size */
    bool is_blank;        /* nothing but an alert shows, and the rest stands still */
    bool is_moving;       /* under a finger, or flying on after one */
    Damage vacated;       /* the places of those that have gone since the last frame */
    uint64_t cache_clock; /* of the pictures' cache, when the frame before this began */
} Views;

struct View {
    Views *all;
    View *next;
    Page *page; /* NULL while it is closed */
    Level level;
    ViewState wanted, shown;
    Rect shown_indicator;
    int64_t indicator_fades_at;
    Rect window;             /* on a wall, the part of it that is on this screen; else empty */
    uint64_t moved_in_visit; /* that its animations last moved in */

    /* What has changed in the page since it was last painted, besides what its marks say. */
    bool is_invalid;
    PictureId changed_pictures[LIMIT_ANIMATIONS];
    size_t changed_picture_count;
    PlaneId scrolled_plane;
    Point plane_was_at; /* its scroll position on the screen */
    Damage moved;       /* on the page, where layers were and are */
    uint64_t layer_key; /* layers under an earlier key are dead */

    /* These belong to picture_jobs.c, and hold for the page with that serial. */
    struct {
        uint64_t serial;
        size_t count;
        Awaited list[4 * JOB_WORKERS];
        bool has_looked_ahead;
        Point looked_from;
        int64_t rewritten_at;
    } awaited;
};

#define FOR_EACH_VIEW(views, view) for (View *view = (views)->first; view; view = view->next)

/* About a fingertip, in pixels. The screen's true size is unknown, so it is guessed from its pixels. */
int finger_size(Size screen);

/* Takes the page over. `view` must not move until it is closed. False if `page` is NULL. */
bool view_open(View *view, Views *all, Page *page, Level level);
/* Closes its page too. It may be closed already. */
void view_close(View *view);
/* The foremost at that level, or NULL. */
View *views_find(const Views *all, Level level);
/* The foremost that takes a touch there, or NULL. */
View *views_at(const Views *all, Point upright);

/* The one in whose zone it is, or NULL. */
View *view_host(const View *view);
/* The outermost host, or else itself. */
const View *view_root(const View *view);
bool view_is_seen(const View *view);
/* The one in the zone at a point of the page, or NULL. */
View *view_zone_at(const View *view, Point on_page);
/* Where its corner is on the upright screen. */
Point view_corner(const View *view);

/* When its page came, in step; by the loop's clock. */
static inline int64_t view_start_by_clock(const View *view) {
    return view->page->setup.look.pace.start - view->all->loop->clock_offset;
}

/* Its part of the screen, and the part of the page that is seen there. */
static inline Size view_viewport(const View *view) {
    return (Size){view->wanted.place.width, view->wanted.place.height};
}
Rect view_visible_rect(const View *view);
ItemCursor view_items(const View *view);
/* `point` counts from its corner. */
Point view_page_point(const View *view, Point point);
Painter view_painter(const View *view);

/* The page or a setting has changed: nothing shown can be kept. */
static inline void view_invalidate(View *view) {
    view->is_invalid = true;
}
/* Whether anything has changed that a layer could hold. Scrolling the page and moving a layer change none. */
bool view_has_new_content(const View *view);
bool view_shows_picture(const View *view, PictureId picture);
/* Its pixels have come, or it has moved on to another frame. */
void view_note_picture(View *view, PictureId picture);
/* The same for a part of one that fills its box. */
void view_note_part(View *view, PictureId picture, Rect part);
/* Something there has moved or faded, but is itself as it was. */
void view_note_motion(View *view, Rect on_page);
/* An inner area has scrolled away from `before`. */
void view_note_plane(View *view, PlaneId plane, Point before);

/* Stays within the page. Returns whether it moved. */
bool view_scroll_to(View *view, Point scroll);
/* Zeros release it, which must come before the next press. Returns the link that was pressed until now. */
LinkId view_press(View *view, LinkId link, BoxId touched);
/* Call before the page's boxes go: whatever refers to them goes too. */
void view_leave_layout(View *view);
/* Call when it has new ones. */
void view_enter_layout(View *view);
