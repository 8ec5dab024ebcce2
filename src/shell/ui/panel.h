/* Keys along the bottom of the screen, in place of the toolbar: a keyboard, a list or a date's wheels. */
#pragma once

#include "shell/ui/overlay.h"

typedef enum { CAP_PLAIN, CAP_DIM, CAP_LIT, CAP_FLAT } CapLook;

typedef struct {
    Rect rect; /* from the panel's corner */
    char label[96];
    const char *name; /* in words, if its label is a sign; else NULL */
    int action;       /* its maker's; 0 for a key that does nothing */
    CapLook look;
} Cap;

typedef struct {
    Overlay overlay;
    Rect place;
    int row_height, count;
    Cap caps[72];
    uint64_t filled_for;
} Panel;

/* `panel` must not move afterwards. */
void panel_start(Panel *panel, Stage *stage);
/* Add its keys between these two. */
void panel_begin(Panel *panel, int rows);
void panel_show(Panel *panel);
/* `from` and `to` are shares of the row's width. Returns the key, for its name. */
Cap *panel_add(Panel *panel, int row, double from, double to, Slice label, int action, CapLook look);

/* 0 while it is away. */
static inline int panel_height(const Panel *panel) {
    return overlay_is_shown(&panel->overlay) ? panel->place.height : 0;
}
/* Shows the key there as pressed, and returns its action; 0 between the keys. */
int panel_press(Panel *panel, Point upright);
void panel_release(Panel *panel);
int panel_action(const Panel *panel, LinkId key);
