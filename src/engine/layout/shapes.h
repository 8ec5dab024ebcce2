/* The outlines of a box in whole pixels, which painting, clipping and hit-testing share. */
#pragma once

#include "base/rounded.h"
#include "engine/layout/box.h"
#include "engine/style/values/packed.h"

/* `rect` with the style's corners. */
Rounded shape_with_corners(const Layout *layout, const Style *style, Rect rect);

/* The box's EDGE_BORDER, EDGE_PADDING or EDGE_CONTENT. */
Rounded shape_of_box(const Layout *layout, const Box *box, int edge);

/* What casts the shadow before it is blurred; of an inset one, the hole in it. */
Rounded shape_of_shadow(const Rounded *box, Shadow shadow);

/* How far the blur reaches past that. */
static inline int shadow_reach(Shadow shadow) {
    return length_ceil(shadow.blur) * 3 / 2;
}

/* All that the list of shadows paints outside `rect`. */
Rect shadow_bounds(const Layout *layout, Name shadows, Rect rect);

static inline int outline_reach(const Style *style) {
    return length_round(style->outline_width + style->outline_offset);
}

/* `rect` with the outsets of the style's border-image. */
Rect border_image_bounds(const Layout *layout, const Style *style, Rect rect);

/* How much further than usual lines under and over text can lie. */
static inline int text_lines_reach(const Style *style) {
    Length offset = style->line_look.offset == LENGTH_MAX
                        ? 0
                        : int_max(style->line_look.offset, -style->line_look.offset);
    int waves = style->line_look.style ? 4 + (int)style->font_size.pixels / 4 : 0;
    return int_min(LIMIT_FONT_SIZE,
                   length_ceil(offset) + 4 * length_ceil(style->line_look.thickness) + waves);
}

/* Where object-fit and object-position put a picture of that size. It may reach beyond the box. */
Rect shape_of_picture(const Layout *layout, const Box *box, NaturalSize natural);

static inline bool box_is_recording(const Box *box) {
    return box->kind == BOX_PICTURE && box->metrics->picture.natural.is_recording;
}
VideoShape layout_recording(const Layout *layout, const Box *box);
/* shape_of_picture for a recording's frames; empty if it has none. */
Rect shape_of_frame(const Layout *layout, const Box *box);

/* The field whose typed text shows in place of this text box, or NULL. */
const Field *layout_field_over(const Layout *layout, const Box *text);
