/* What the library cannot draw within an inline drawing's picture becomes a box over it: the HTML of a
 * <foreignObject>, and shapes that stick out. Each is laid out in the drawing's units, and then scaled. */
#include "engine/layout/boxes/box_builder.h"

static Box *add_part(BoxBuilder *builder, Box *drawing, BoxKind kind, NodeId element, StyleId style,
                     Bounds bounds, Matrix m) {
    Cascade *cascade = builder->layout->cascade;
    char buffer[512];
    Writer declarations = writer_over(buffer, sizeof buffer);
    writer_format(
        &declarations,
        "display:block;position:absolute;inset:0 auto auto 0;width:%fpx;height:%fpx;transform-origin:0 0;"
        "transform:matrix(%f,%f,%f,%f,%f,%f) translate(%fpx,%fpx)",
        bounds_size(bounds).x, bounds_size(bounds).y, m.a, m.b, m.c, m.d, m.e, m.f, bounds.low.x,
        bounds.low.y);
    Style part;
    memcpy(&part,
           cascade_style(cascade,
                         cascade_overlay(cascade, style, writer_text(&declarations), &(PropertySet){0})),
           sizeof part);
    part.is_layer = part.is_stacking_context = true;
    return box_add(builder, drawing, kind, element, cascade_share(cascade, &part));
}

void box_add_overflow(BoxBuilder *builder, Box *drawing, Slice url, Bounds bounds) {
    Layout *layout = builder->layout;
    StyleId style = cascade_anonymous(layout->cascade, drawing->style, SLICE("pointer-events:none"));
    Box *box =
        add_part(builder, drawing, BOX_PICTURE, drawing->node, style, bounds, (Matrix){1, 0, 0, 1, 0, 0});
    if (!box)
        return;
    box->flags |= BOX_ANONYMOUS;
    box->metrics->picture.id = box_find_picture(layout, NAME_NONE, url, &box->metrics->picture.natural);
    box->metrics->picture.density = 1;
}

static void add_foreign_object(BoxBuilder *builder, Box *drawing, NodeId element, StyleId style,
                               Matrix matrix) {
    const Tree *tree = builder->layout->tree;
    Place corner = {drawing_length(tree, element, "x", false), drawing_length(tree, element, "y", true)};
    Place end = {corner.x + drawing_length(tree, element, "width", false),
                 corner.y + drawing_length(tree, element, "height", true)};
    Box *box = add_part(builder, drawing, BOX_BLOCK, element, box_follow_references(builder, element, style),
                        (Bounds){corner, end}, matrix);
    if (!box)
        return;
    TextState before = box_text_enter(builder, box);
    box_add_children(builder, box, element);
    box_text_leave(builder, box, before);
}

/* Recursion is as deep as the tree. */
static void find_foreign_objects(BoxBuilder *builder, Box *drawing, NodeId parent, StyleId parent_style,
                                 Matrix outer) {
    Cascade *cascade = builder->layout->cascade;
    const Tree *tree = builder->layout->tree;
    for (NodeId id = tree_first_element(tree, parent); id && !builder->stopped;
         id = tree_next_element(tree, id)) {
        /* In a <switch> the library draws the plain text that follows. */
        bool is_foreign = slice_is(tree_name(tree, id), "foreignObject");
        if (!is_foreign && slice_word_index(tree_name(tree, id), "g a") < 0)
            continue;
        cascade_match(cascade, id);
        StyleId style = cascade_compute(cascade, PSEUDO_NONE, parent_style);
        if (cascade_style(cascade, style)->display != DISPLAY_NONE)
            (is_foreign ? add_foreign_object : find_foreign_objects)(builder, drawing, id, style,
                                                                     drawing_transform(tree, id, outer));
    }
}

void box_add_foreign_objects(BoxBuilder *builder, Box *drawing) {
    Cascade *cascade = builder->layout->cascade;
    bool used_filter = cascade->uses_filter;
    cascade->uses_filter = false;
    find_foreign_objects(builder, drawing, drawing->node, drawing->style, (Matrix){1, 0, 0, 1, 0, 0});
    cascade->uses_filter = used_filter;
}
