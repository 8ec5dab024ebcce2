/* What an element is called, by the W3C's Accessible Name Computation. It goes by the boxes, and so by what
 * shows. */
#pragma once

#include "document/access/roles.h"
#include "engine/layout/box.h"

/* `box` is the element's own, or NULL if it has none. These write one line, with single spaces. */
void aria_write_name(const Layout *layout, NodeId element, const Box *box, Writer *out);
/* All that can be read inside it. */
void aria_write_content(const Layout *layout, const Box *box, Writer *out);
/* Of a control; never of a password. */
void aria_write_value(const Layout *layout, NodeId control, Writer *out);

/* The control that a <label> is for, or 0. */
NodeId aria_labelled_control(const Tree *tree, NodeId label);
/* Whether it is left out with all that it holds. */
bool aria_hides(const Layout *layout, const Box *box);
/* NULL if it has none. It takes as long as the page is. */
const Box *aria_box_of(const Layout *layout, NodeId element);

/* For `dump access`. */
void aria_write_fields(const Layout *layout, const Box *box, Writer *out);
