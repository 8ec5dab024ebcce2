/* What is drawn around and over the page: the toolbar, the position indicator and badges. */
#pragma once

#include "paint/canvas.h"

typedef enum {
    BUTTON_BACK,
    BUTTON_FORWARD,
    BUTTON_HOME,
    BUTTON_FOLDER,
    BUTTON_SEARCH,
    BUTTON_ZOOM_OUT,
    BUTTON_ZOOM_IN,
    BUTTON_COUNT,
    BUTTON_NONE = BUTTON_COUNT
} Button;
enum { ALL_BUTTONS = (1 << BUTTON_COUNT) - 1 };
typedef enum { LOOK_READY, LOOK_DISABLED, LOOK_PRESSED } ButtonLook;

/* About a fingertip, in pixels. The screen's true size is unknown, so it is guessed from its pixels. */
int chrome_finger(Size screen);

Rect chrome_toolbar_rect(Size screen);
/* `buttons` has a bit for each that the toolbar has. The others have an empty rectangle. */
Rect chrome_button_rect(Size screen, unsigned buttons, Button button);
void chrome_paint_toolbar(const Canvas *canvas, Size screen, unsigned buttons,
                          const ButtonLook looks[BUTTON_COUNT]);

/* Empty when the page fits. */
Rect chrome_indicator_rect(Size viewport, int page_height, int scroll_y);
void chrome_paint_indicator(const Canvas *canvas, Rect rect, int opacity);

/* Round signs in the page's corners: a way back without the toolbar, more below, and paused slides. */
typedef enum { BADGE_BACK, BADGE_MORE, BADGE_PAUSED, BADGE_COUNT } Badge;
Rect chrome_badge_rect(Size viewport, Badge badge);
void chrome_paint_badge(const Canvas *canvas, Size viewport, Badge badge);
