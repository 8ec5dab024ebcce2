/* Keys along the bottom of the screen, in place of the toolbar: a keyboard, a list or a date's wheels. */
#pragma once

#include "paint/glyphs.h"

typedef enum { CAP_PLAIN, CAP_DIM, CAP_LIT, CAP_FLAT } CapLook;

typedef struct {
    Rect rect;
    char label[96];
    int action; /* its maker's; 0 for a key that does nothing */
    CapLook look;
} Cap;

typedef struct {
    Rect rect;
    int row_height, count;
    Cap caps[72];
} Panel;

void panel_begin(Panel *panel, Size screen, int rows);
/* `from` and `to` are shares of the row's width. */
void panel_add(Panel *panel, int row, double from, double to, Slice label, int action, CapLook look);
/* NULL between the keys. */
const Cap *panel_cap_at(const Panel *panel, Point point);
void panel_paint(const Panel *panel, const Canvas *canvas, const Typesetter *typesetter, Rect pressed);
