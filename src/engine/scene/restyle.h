/* Changing how boxes look without laying them out again. */
#pragma once

#include "engine/layout/box.h"

/* What is left to do. Each includes those before it. */
typedef enum { RESTYLE_PAINT, RESTYLE_DISPLAY_LIST, RESTYLE_LAYOUT } RestyleWork;

/* After a change in the layout's marks: finds the styles of just the elements that it can affect. If they
 * differ only in what is painted, their boxes get them, and their nodes MARK_REPAINT. */
RestyleWork restyle_changed(Layout *layout);

/* The outermost box whose look may change while `touched` is pressed, or 0. */
BoxId restyle_press_scope(const Layout *layout, BoxId touched);

/* Gives the boxes in that scope the colours that they have while it is pressed, or takes those away. Nothing
 * moves. */
void restyle_pressed(Layout *layout, BoxId touched, bool pressed);
/* Whether a press there changes more than colours. Every scroll starts with a press, so a long page says no.
 */
bool restyle_press_reshapes(const Layout *layout, NodeId touched);

/* What the cascade gives an element, whether or not it has a box. It is then the one last matched. */
StyleId restyle_style_of(Cascade *cascade, NodeId node);
