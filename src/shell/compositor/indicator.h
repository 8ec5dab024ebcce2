/* The thin bar that says how far down a page is. It shows while the page scrolls, and then fades. */
#pragma once

#include "shell/compositor/view.h"

/* From the view's corner; empty when the page fits. */
Rect indicator_rect(const View *view);
void indicator_paint(const View *view, const Canvas *canvas);

void indicator_flash(View *view);
/* Returns when it next changes, by the loop's clock. */
int64_t indicator_fade(View *view);
