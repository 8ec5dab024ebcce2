/* `dump style`, `dump layout` and `dump text`. docs/commands.md describes their forms. */
#pragma once

#include "engine/layout/box.h"

/* One JSON object a line for each element that has a box, in document order. */
typedef void (*BoxWriter)(const Layout *layout, const Box *box, Writer *out);
void layout_dump_elements(const Layout *layout, BoxWriter write_fields, Writer *out);
void layout_dump_styles(const Layout *layout, Writer *out);
void layout_dump_boxes(const Layout *layout, Writer *out);
/* The visible text inside `box`, which may be NULL, with a line for each block. */
void layout_dump_text(const Layout *layout, const Box *box, Writer *out);

/* Around its corners, where all its own and its ancestors' transforms put them. */
Area layout_seen_area(const Layout *layout, const Box *box);
