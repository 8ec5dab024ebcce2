/* What has changed in one view since it was last painted, as rectangles from its corner. */
#pragma once

#include "shell/compositor/view.h"

typedef struct {
    View *view;
    Rect viewport, indicator;
    const Bitmap *target;
    Point moved;   /* how far the pixels on screen were moved */
    bool is_inner; /* those of an inner area, and not the page's */
    Rect shifted;  /* where */
    Rect still;    /* but for these */
    Damage damage;
} Repaint;

/* If the view lies in the corner of `target`, which may be NULL, a scroll moves the pixels there that stay.
 */
Repaint view_damage_find(View *view, const Bitmap *target);
/* Something that does not scroll may have been dragged along with those, and must be put back. */
void view_damage_unmoved(Repaint *repaint, Rect before, Rect now);
/* Call when all that has been painted. */
void view_damage_settle(View *view);
