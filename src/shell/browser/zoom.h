/* A visitor's zooming. A page is laid out anew at another size. A picture or a PDF is magnified, and follows
 * the fingers as they move. */
#pragma once

#include "shell/browser/navigation.h"
#include "shell/compositor/spot.h"

typedef struct {
    Navigation *navigation;
    Spot pinched;
    double scale_before_pinch;
    int64_t tapped_at; /* NEVER unless a tap may be the first of two */
    Point tapped;
} Zoom;

void zoom_start(Zoom *zoom, Navigation *navigation);

/* `factor` is above 1 to enlarge. */
bool zoom_can_change(const Zoom *zoom, float factor);
void zoom_by(Zoom *zoom, float factor);
void zoom_reset(Zoom *zoom);

/* Takes each step of a pinch. */
void zoom_pinch(Zoom *zoom, Gesture gesture);
/* Takes a tap that is on no link. `point` is on the upright screen. */
void zoom_tap(Zoom *zoom, Point point);
