/* Writes what the page's cascade says of an element of an inline drawing, for the library that draws it. All
 * of it is escaped for an attribute in a data: URL. */
#pragma once

#include "engine/layout/box.h"

typedef struct {
    const Layout *layout;
    NodeId element;
    const Style *style, *parent;
    bool is_root; /* then the library knows nothing of its parent */
    Writer *out;
} DrawnElement;

/* Of a property that is inherited. A rule wins over the element's attribute, and that over what it inherits.
 */
Slice drawing_style_value(const DrawnElement *drawn, const char *property);

void drawing_style_write_text(Slice text, Writer *out);
/* An attribute's value, with each var() replaced, and a colour in a form that every version knows. */
void drawing_style_write_value(const DrawnElement *drawn, Slice value);
void drawing_style_write_color(Color color, Writer *out);
/* The declarations of its `style` attribute. */
void drawing_style_write(const DrawnElement *drawn);
