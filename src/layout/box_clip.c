/* Boxes for <video> and <audio>. */
#include "layout/box_builder.h"
#include "layout/shapes.h"

/* The poster's size holds even once the clip is played, so that the page does not move under the finger. */
static NaturalSize size_of_clip(const Layout *layout, NodeId element, const VideoShape *shape) {
    bool starts_itself = tree_attribute(layout->tree, element, NAME_autoplay).data;
    if (shape->poster && !(starts_itself && shape->frame_size.width))
        return shape->poster_size;
    if (shape->frame_size.width)
        return (NaturalSize){.width = shape->frame_size.width, .height = shape->frame_size.height};
    return (NaturalSize){.width = 300, .height = 150};
}

Box *box_add_clip(BoxBuilder *builder, Box *parent, NodeId element, StyleId style) {
    Box *box = box_add(builder, parent, BOX_PICTURE, element, style);
    if (!box)
        return NULL;
    VideoShape shape = layout_clip(builder->layout, box);
    TextState before = box_text_enter(builder, box);
    box->metrics->picture.id = shape.id;
    box->metrics->picture.natural = size_of_clip(builder->layout, element, &shape);
    box->metrics->picture.natural.is_clip = true;
    box->metrics->picture.density = 1;
    box_text_leave(builder, box, before);
    return box;
}
