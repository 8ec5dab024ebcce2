/* The parts of a slider or a progress bar that its page styles. */
#include "engine/layout/boxes/box_builder.h"

#include "engine/style/states.h"

static Box *add_part(BoxBuilder *builder, Box *parent, StyleId style) {
    Box *box = box_add(builder, parent, BOX_BLOCK, parent->node, style);
    if (box)
        box->flags |= BOX_ANONYMOUS;
    return box;
}

/* A bar is as long as its level, and a thumb stays inside its track. */
static StyleId at_level(Layout *layout, NodeId element, StyleId id, bool is_slider) {
    Style style;
    memcpy(&style, cascade_style(layout->cascade, id), sizeof style);
    double level = state_level(layout_marks(layout), element, is_slider);
    Dimension share = {.percent = (float)(100 * level), .kind = DIMENSION_PERCENT};
    if (is_slider) {
        share.fixed = length_of(-level * style.width.fixed);
        style.margin[style.is_rtl ? SIDE_RIGHT : SIDE_LEFT] = share;
    } else {
        style.width = share;
    }
    return cascade_share(layout->cascade, &style);
}

void box_add_level(BoxBuilder *builder, Box *control) {
    Layout *layout = builder->layout;
    NodeId element = control->node;
    cascade_match(layout->cascade, element);
    StyleId track_style = cascade_compute(layout->cascade, PSEUDO_TRACK, control->style);
    StyleId level_style = cascade_compute(layout->cascade, PSEUDO_LEVEL, track_style);
    Box *track = add_part(builder, control, track_style);
    if (track)
        add_part(builder, track,
                 at_level(layout, element, level_style, tree_html_tag(layout->tree, element) == NAME_input));
}
