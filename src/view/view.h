/* What is on the screen. Other code changes the `wanted` sight, or notes what has changed in the page;
 * repaint.c compares that with what was last shown, and alone decides which pixels to move and to repaint. */
#pragma once

#include "base/loop.h"
#include "page/page.h"
#include "paint/damage.h"
#include "view/chrome.h"
#include "view/notice.h"
#include "view/panel.h"

enum { FRAME_TIME = 16, FADE_TIME = 400 }; /* milliseconds */

typedef struct {
    Point scroll;
    LinkId pressed, focused;
    BoxId touched; /* the box under the finger, which :hover and :active go by */
    Slice highlight;
    int indicator_opacity;                              /* 0 to 255 */
    char notice[NOTICE_BYTES], code[NOTICE_CODE_BYTES]; /* view_notify clears the code */
    Rect notice_below;                                  /* on the page; empty for the notice's usual place */
    int panel_height;
    uint64_t panel_look;
    Rect pressed_cap;
    ButtonLook buttons[BUTTON_COUNT];
    enum { SLIDES_NONE, SLIDES_PLAY, SLIDES_PAUSED } slides;
    bool has_toolbar;
    bool is_blank;  /* nothing of the page shows, and it rests */
    uint64_t alert; /* a hash of what a blank screen shows instead of black; or 0 */
} Sight;

typedef struct {
    Page *page;
    Loop *loop;
    Bitmap screen;
    Bitmap upright; /* what is painted: the screen itself, or a buffer when that is rotated */
    int degrees;
    bool dithers, tints_damage;
    unsigned buttons; /* a bit for each that the toolbar has; without any there are no badges either */
    Sight wanted, shown;
    unsigned shown_badges;
    char report[NOTICE_BYTES]; /* the notice whenever there is no other */
    Slice alert;               /* its owner's */
    Rect shown_indicator, shown_notice;
    Timer indicator_timer, notice_timer, report_timer;

    /* What has changed in the page since it was last painted, besides what its marks say. */
    bool is_invalid;
    bool is_bypassed; /* the display has a newer frame of video than the screen's pixels */
    PictureId changed_pictures[LIMIT_ANIMATIONS];
    size_t changed_picture_count;
    PlaneId scrolled_plane;
    Point plane_was_at; /* its scroll position on the screen */
    Damage moved;       /* on the page, where layers were and are */
    /* While a page fades in it is painted here, and the screen moves towards it. */
    Bitmap fading;
    int64_t fade_ends_at; /* NEVER until the new one is first painted */
    int64_t faded_at;
    Timer fade_timer;
    uint64_t last_frame_clock; /* of the pictures' cache */

    uint64_t frames, pixels_painted, pixels_presented;
    bool panel_shrinks_page;
    Panel panel;
} View;

/* `view` is zeroed, and must not move afterwards. */
void view_start(View *view, Page *page, Loop *loop);
/* False when there is no memory to rotate in. */
bool view_attach(View *view, Bitmap screen, int degrees);
void view_close(View *view);

static inline Size view_size(const View *view) {
    return (Size){view->upright.width, view->upright.height};
}
static inline bool sight_is_dark(const Sight *sight) {
    return sight->is_blank && !sight->alert;
}
/* What the page is laid out for, which a keyboard seldom changes. */
Size view_page_size(const View *view);
/* The part of the screen that the page has, and the part of the page that is seen there. */
Size view_viewport(const View *view);
Rect view_visible_rect(const View *view);
ItemCursor view_items(const View *view);
Point view_upright_point(const View *view, Point on_screen);
Point view_screen_point(const View *view, Point upright);
Point view_page_point(const View *view, Point upright);
Painter view_painter(const View *view);

/* The page, the screen or a setting has changed: nothing shown can be kept. */
static inline void view_invalidate(View *view) {
    view->is_invalid = true;
}
bool view_shows_picture(const View *view, PictureId picture);
/* Its pixels have come, or it has moved on to another frame. */
void view_note_picture(View *view, PictureId picture);
/* Something there has moved or faded, but is itself as it was. */
void view_note_motion(View *view, Rect on_page);
/* The next page fades in over what is on the screen now. */
void view_begin_fade(View *view);
void view_end_fade(View *view);
/* An inner area has scrolled away from `before`. */
void view_note_plane(View *view, PlaneId plane, Point before);

/* Stays within the page. Returns whether it moved. */
bool view_scroll_to(View *view, Point scroll);
/* Shows the position indicator, which then fades. */
void view_flash_indicator(View *view);
void view_hide_indicator(View *view);
/* An empty text takes the notice away. `duration` may be NEVER. */
void view_notify(View *view, Slice text, int64_t duration);
/* The same for a list of faults, which stays from page to page. */
void view_report(View *view, Slice text, int64_t duration);
/* Where the badge is on the upright screen; empty while it has nothing to say. */
Rect view_badge_rect(const View *view, Badge badge);
/* Zeros release it, which must come before the next press. Returns the link that was pressed until now. */
LinkId view_press(View *view, LinkId link, BoxId touched);
