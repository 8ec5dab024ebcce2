/* What is on the screen. Other code changes the `wanted` picture; the view compares that with the one
 * it last showed, and alone decides which pixels to move and which to repaint. */
#pragma once

#include "browser/chrome.h"
#include "browser/page.h"
#include "paint/damage.h"

typedef struct {
    Point scroll;
    LinkId pressed, focused;
    BoxId touched; /* the box under the finger, which :hover and :active go by */
    Slice highlight;
    int indicator_opacity; /* 0 to 255 */
    char notice[256];
    ButtonLook buttons[BUTTON_COUNT];
    bool has_toolbar, is_blank;
} Scene;

typedef struct {
    Page *page;
    Bitmap screen;
    Bitmap upright; /* what is painted: the screen itself, or a buffer when that is rotated */
    int degrees;
    Scene wanted, shown;
    Rect shown_indicator, shown_notice;
    bool is_invalid, dithers;
    PictureId changed_pictures[LIMIT_ANIMATIONS];
    size_t changed_picture_count;
    PlaneId scrolled_plane;
    uint64_t frames, pixels_painted, pixels_presented;
} View;

/* False when there is no memory to rotate in. */
bool view_attach(View *view, Bitmap screen, int degrees);
void view_close(View *view);
/* The page, the screen or a setting has changed: nothing shown can be kept. */
static inline void view_invalidate(View *view) {
    view->is_invalid = true;
}

static inline Size view_size(const View *view) {
    return (Size){view->upright.width, view->upright.height};
}
/* The part that the page has. */
Size view_viewport(const View *view);
Point view_upright_point(const View *view, Point on_screen);
Point view_screen_point(const View *view, Point upright);

bool view_shows_picture(const View *view, PictureId picture);
/* Its pixels have come, or it has moved on to another frame. */
void view_note_picture(View *view, PictureId picture);
/* An inner area has scrolled. */
void view_note_plane(View *view, PlaneId plane);

/* Stays within the page. Returns whether it moved. */
bool view_scroll_to(View *view, Point scroll);

/* Brings the screen up to date, and returns the rectangles of it that changed. */
Damage view_paint(View *view);
