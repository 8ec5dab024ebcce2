/* The style of an inline drawing's elements. The properties that only SVG has are kept as text, like custom
 * properties, and whoever draws it reads them. */
#pragma once

#include "base/writer.h"
#include "engine/markup/tree.h"

/* Those of CSS that SVG has too, also as attributes. */
#define DRAWING_SHARED_PROPERTIES \
    "color opacity visibility font-family font-size font-weight font-style font-variant letter-spacing"

/* Of a name that is not in the table of properties. */
bool drawing_has_property(Slice name);
/* Writes the element's attributes that are shared properties, as declarations. */
void drawing_write_hints(const Tree *tree, NodeId element, Writer *out);
