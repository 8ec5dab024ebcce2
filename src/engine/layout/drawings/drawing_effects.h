/* What the page's cascade does to an element of an inline drawing besides colouring it, in the terms of SVG
 * 1.1, which the library knows. */
#pragma once

#include "engine/layout/drawings/drawing_style.h"

/* The ids that its clip-path, mask and filter name, or NAME_NONE. */
enum { REFERS_TO_CLIP, REFERS_TO_MASK, REFERS_TO_FILTER, REFERENCE_KINDS };
void drawing_effects_find_references(const Names *names, const Style *style, Name ids[REFERENCE_KINDS]);

/* Goes before the element. */
void drawing_effects_write_definitions(const DrawnElement *drawn);
/* Goes at the end of its `style` attribute. Only those of `ids` that are not NAME_NONE are referred to. */
void drawing_effects_write_style(const DrawnElement *drawn, const Name ids[REFERENCE_KINDS]);
/* The declarations that make the element into its own shadow. */
void drawing_effects_write_shade(const DrawnElement *drawn, Color color);

/* 0 if it has no stroke. */
double drawing_stroke_width(const DrawnElement *drawn);
