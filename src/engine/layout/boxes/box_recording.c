/* Boxes for <video> and <audio>. */
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/shapes.h"

/* The poster's size holds even once the recording is played, so that the page does not move under the finger.
 */
static NaturalSize size_of_recording(const Layout *layout, NodeId element, const VideoShape *shape) {
    bool starts_itself = tree_attribute(layout->tree, element, NAME_autoplay).data;
    if (shape->poster && !(starts_itself && shape->frame_size.width))
        return shape->poster_size;
    if (shape->frame_size.width)
        return (NaturalSize){.width = shape->frame_size.width, .height = shape->frame_size.height};
    return (NaturalSize){.width = 300, .height = 150};
}

Box *box_add_recording(BoxBuilder *builder, Box *parent, NodeId element, StyleId style) {
    Box *box = box_add(builder, parent, BOX_PICTURE, element, style);
    if (!box)
        return NULL;
    VideoShape shape = layout_recording(builder->layout, box);
    TextState before = box_text_enter(builder, box);
    box->metrics->picture.id = shape.id;
    box->metrics->picture.natural = size_of_recording(builder->layout, element, &shape);
    box->metrics->picture.natural.is_recording = true;
    box->metrics->picture.density = 1;
    box_text_leave(builder, box, before);
    return box;
}
