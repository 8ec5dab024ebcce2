/* What is drawn around and over the page: the toolbar, the position indicator and notices. */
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
typedef enum { LOOK_READY, LOOK_DISABLED, LOOK_PRESSED } ButtonLook;

/* About a fingertip, in pixels. The screen's true size is unknown, so it is guessed from its pixels. */
int chrome_finger(Size screen);

Rect chrome_toolbar_rect(Size screen);
Rect chrome_button_rect(Size screen, Button button);
void chrome_paint_toolbar(const Canvas *canvas, Size screen, const ButtonLook looks[BUTTON_COUNT]);

/* Empty when the page fits. */
Rect chrome_indicator_rect(Size viewport, int page_height, int scroll_y);
void chrome_paint_indicator(const Canvas *canvas, Rect rect, int opacity);

/* Returns where the notice goes, and paints it unless `canvas` is NULL. */
Rect chrome_notice(const Canvas *canvas, const Typesetter *typesetter, Size viewport, Slice text);
