#include "document/scripting/computed.h"

#include "engine/layout/transform.h"
#include "engine/scene/restyle.h"
#include "engine/style/variables.h"

static void write_matrix(const Page *page, const Style *style, const Box *box, Writer *out) {
    Style centred = *style;
    centred.transform_origin = NAME_NONE;
    Rect own = box ? area_snapped(box->area) : (Rect){0};
    Homography matrix = transform_in_drawing(&page->tree.names, &centred, (Size){own.width, own.height});
    writer_format(out, "matrix(%g, %g, %g, %g, %g, %g)", matrix.at[0][0], matrix.at[1][0], matrix.at[0][1],
                  matrix.at[1][1], matrix.at[0][2] / page->setup.zoom, matrix.at[1][2] / page->setup.zoom);
}

void computed_write(Mirror *mirror, NodeId element, Pseudo pseudo, Slice name, Writer *out) {
    Page *page = mirror->page;
    Cascade *cascade = &page->cascade;
    /* A box's own style may have been scaled, and one that is not shown has no box. */
    StyleId id = restyle_style_of(cascade, element);
    const Box *box = pseudo ? NULL : mirror_box(mirror, element);
    if (pseudo)
        id = cascade_compute(cascade, pseudo, id);
    bool is_moving = box && box_style(&page->layout, box)->is_live;
    const Style *style = cascade_style(cascade, is_moving ? box->style : id);
    PropertyId property = property_find(&page->rules.properties, name);
    if (property == PROPERTY_CUSTOM) {
        Name known = names_find(&page->tree.names, name);
        writer_put(out, slice_trim(known ? variables_find(&cascade->variables, style->variables, known)
                                         : SLICE("")));
    } else if (slice_is(name, "transform") && style_is_transformed(style)) {
        write_matrix(page, style, box, out);
    } else if (property < property_count) {
        const Property *row = &properties[property];
        row->type->print(property_value(style, row), row, &page->tree.names, out);
    }
}
