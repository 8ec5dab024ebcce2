/* Boxes for pictures, and the hotspots of image maps. */
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/drawings/drawing_links.h"
#include "engine/style/source_set.h"
#include <stdio.h>

PictureId box_find_picture(Layout *layout, Name base, Slice url, NaturalSize *size) {
    const Measurer *measurer = layout->measurer;
    url = slice_trim(url);
    if (!url.length || layout->cascade->rules->device.delays_pictures)
        return 0;
    return measurer->picture(measurer->picture_context, names_text(&layout->tree->names, base), url, size);
}

Box *box_add_picture(BoxBuilder *builder, Box *parent, Reference source, Slice declarations) {
    Layout *layout = builder->layout;
    NaturalSize size;
    PictureId id = box_find_picture(layout, source.base, names_text(&layout->tree->names, source.url), &size);
    Box *box = id ? box_add_anonymous(builder, parent, BOX_PICTURE, declarations) : NULL;
    if (!box)
        return NULL;
    box->metrics->picture.id = id;
    box->metrics->picture.natural = size;
    box->metrics->picture.density = 1;
    box_text_leave(builder, box, builder->text);
    return box;
}

void box_add_hotspot(BoxBuilder *builder, Box *picture, Link link, Hotspot hotspot) {
    Hotspot *kept = ARENA_TAKE(&builder->layout->text, Hotspot, 1);
    if (!kept)
        return;
    *kept = hotspot;
    link.hotspot = kept;
    link.box = layout_box_id(builder->layout, picture) & BOX_ID_BITS;
    kept->next = picture->metrics->picture.first_hotspot;
    LinkId id = box_add_link(builder, link);
    if (id)
        picture->metrics->picture.first_hotspot = id;
}

static NodeId find_map(BoxBuilder *builder, Slice name) {
    const Tree *tree = builder->layout->tree;
    for (NodeId id = NODE_ROOT; id && !builder->has_found_maps; id = tree_following(tree, id, NODE_ROOT)) {
        if (tree_html_tag(tree, id) != NAME_map)
            continue;
        Slice own = tree_attribute(tree, id, NAME_name);
        uint64_t key = slice_hash_folded(own.data ? own : tree_attribute(tree, id, NAME_id));
        if (!map_get(&builder->maps, key))
            map_put(&builder->maps, key, id);
    }
    builder->has_found_maps = true;
    return map_get(&builder->maps, slice_hash_folded(name));
}

static void add_image_map(BoxBuilder *builder, Box *picture) {
    const Tree *tree = builder->layout->tree;
    Slice name = tree_attribute(tree, picture->node, NAME_usemap);
    if (slice_find_byte(name, '#') < name.length)
        slice_cut(&name, '#');
    NodeId map = name.length ? find_map(builder, name) : 0;
    for (NodeId id = map; id && !builder->stopped; id = tree_following(tree, id, map))
        if (tree_html_tag(tree, id) == NAME_area)
            box_add_hotspot(
                builder, picture, (Link){.node = id, .href = tree_attribute(tree, id, NAME_href)},
                (Hotspot){tree_attribute(tree, id, NAME_shape), tree_attribute(tree, id, NAME_coords), 0});
}

/* In a map the first hotspot is on top, and in a drawing the last. */
static void reverse_hotspots(Layout *layout, Box *picture) {
    LinkId reversed = 0;
    for (LinkId id = picture->metrics->picture.first_hotspot, next; id; id = next) {
        next = layout_link(layout, id)->hotspot->next;
        layout_link(layout, id)->hotspot->next = reversed;
        reversed = id;
    }
    picture->metrics->picture.first_hotspot = reversed;
}

static Slice links_of_drawing(Layout *layout, const Box *picture) {
    const Measurer *measurer = layout->measurer;
    if (tree_node(layout->tree, picture->node)->space == NAMESPACE_SVG) {
        Writer out = writer_in(&layout->text);
        drawing_links_write(layout->tree, picture->node, &out);
        return writer_keep(&out, &layout->text);
    }
    if (picture->metrics->picture.natural.is_tiled)
        return arena_copy(&layout->text,
                          measurer->picture_links(measurer->picture_context, picture->metrics->picture.id));
    if (!measurer->picture_links || !picture->metrics->picture.id ||
        !drawing_links_count_in(layout->tree, picture->node))
        return SLICE("");
    return measurer->picture_links(measurer->picture_context, picture->metrics->picture.id);
}

static void add_drawing_links(BoxBuilder *builder, Box *picture) {
    Layout *layout = builder->layout;
    Slice lines = links_of_drawing(layout, picture), shape = slice_cut(&lines, '\n');
    bool is_inline = tree_node(layout->tree, picture->node)->space == NAMESPACE_SVG;
    if (!lines.length)
        return;
    while (lines.length && !builder->stopped) {
        Slice line = slice_cut(&lines, '\n');
        int element = 0;
        slice_to_integer(slice_cut(&line, '\t'), 0, INT32_MAX, &element);
        Slice href = slice_cut(&line, '\t');
        if (line.length)
            box_add_hotspot(builder, picture,
                            (Link){.node = is_inline ? (NodeId)element : picture->node, .href = href},
                            (Hotspot){shape, line, 0});
    }
    reverse_hotspots(layout, picture);
}

/* A torn sheet of paper with a folded corner, a hill and a cloud. */
#define MISSING_MARK \
    "float:left;box-sizing:border-box;width:16px;height:16px;border:1px solid #969696;" \
    "clip-path:polygon(0 0,70% 0,100% 28%,100% 48%,42% 100%,62% 100%,100% 68%,100% 100%,0 100%);" \
    "background:linear-gradient(#f4f4f4 0 0) 100% 0/4px 3px no-repeat," \
    "linear-gradient(#a3a3a3 0 0) 100% 0/5px 4px no-repeat," \
    "radial-gradient(circle at 48% 116%,#58ae39 7px,#0000 7.5px)," \
    "radial-gradient(4px 2px at 32% 27%,#fff 60%,#0000),linear-gradient(#d8e4f8,#bacef0)"

#define MISSING_FRAME \
    "display:block;box-sizing:border-box;height:100%;border:1px solid silver;padding:1px;overflow:clip"

/* An inline picture's words take the room that they need, unless quirks mode keeps its stated size. */
static StyleId style_for_words(Layout *layout, const Style *own) {
    Style style;
    memcpy(&style, own, sizeof style);
    if (layout->tree->mode != MODE_QUIRKS || dimension_is_auto(style.width) ||
        dimension_is_auto(style.height)) {
        style.width = style.height = (Dimension){.kind = DIMENSION_AUTO};
        style.aspect_ratio = 0;
    }
    return cascade_share(layout->cascade, &style);
}

bool box_embeds_document(Layout *layout, NodeId element) {
    Name tag = tree_html_tag(layout->tree, element);
    NaturalSize size = {0};
    if (tag == NAME_object || tag == NAME_embed)
        box_find_picture(layout, rules_frame(layout->cascade->rules, element)->url,
                         tree_attribute(layout->tree, element, tag == NAME_object ? NAME_data : NAME_src),
                         &size);
    return size.is_document;
}

StyleId box_style_for_document(Layout *layout, const Style *own) {
    double zoom = layout->cascade->rules->device.zoom;
    Style style;
    memcpy(&style, own, sizeof style);
    style.natural_width = (Dimension){.fixed = length_from_pixels(300 * zoom)};
    style.natural_height = (Dimension){.fixed = length_from_pixels(150 * zoom)};
    return cascade_share(layout->cascade, &style);
}

static int side_of_canvas(Slice stated, int usual) {
    double side;
    stated = slice_trim(stated);
    return slice_cut_number(&stated, &side) && side >= 0 && side <= LIMIT_SCREEN_SIDE ? (int)side : usual;
}

static NaturalSize size_of_canvas(const Tree *tree, NodeId canvas) {
    return (NaturalSize){.width = side_of_canvas(tree_attribute(tree, canvas, NAME_width), 300),
                         .height = side_of_canvas(tree_attribute(tree, canvas, NAME_height), 150)};
}

Box *box_add_picture_element(BoxBuilder *builder, Box *parent, NodeId element, StyleId id) {
    Layout *layout = builder->layout;
    const Style *style = cascade_style(layout->cascade, id);
    Name tag = tree_html_tag(layout->tree, element);
    /* What cannot be shown keeps its place. */
    NaturalSize size = tag == NAME_img ? (NaturalSize){0} : (NaturalSize){.width = 300, .height = 150};
    PictureSource source = {tree_attribute(layout->tree, element, tag == NAME_object ? NAME_data : NAME_src),
                            1};
    if (tag == NAME_img)
        source = source_set_choose(layout->tree, element, &layout->cascade->rules->device);
    InlineDrawing drawing = {0};
    if (tree_node(layout->tree, element)->space == NAMESPACE_SVG) {
        drawing = box_write_drawing(builder, element, id, box_style(layout, parent));
        source.url = drawing.url;
    }
    char canvas_url[40];
    if (tag == NAME_canvas)
        source.url =
            (Slice){canvas_url, (size_t)snprintf(canvas_url, sizeof canvas_url, CANVAS_PREFIX "%u", element)};
    PictureId picture =
        box_find_picture(layout, rules_frame(layout->cascade->rules, element)->url, source.url, &size);
    if (tag == NAME_canvas)
        size = size_of_canvas(layout->tree, element);
    if (!picture && tag == NAME_object)
        return NULL;

    Slice alternative = picture ? SLICE("") : tree_attribute(layout->tree, element, NAME_alt);
    bool is_missing = !picture && source.url.length && !layout->cascade->rules->device.delays_pictures;
    bool is_bare = is_missing && tag == NAME_img && !alternative.length &&
                   !tree_attribute(layout->tree, element, NAME_usemap).data;
    bool is_framed = is_bare && !dimension_is_auto(style->width) && !dimension_is_auto(style->height);
    /* An empty `alt` says that nothing is lost with the picture. */
    BoxKind kind =
        alternative.length || is_framed || (is_bare && !alternative.data) ? BOX_BLOCK : BOX_PICTURE;
    if (kind == BOX_BLOCK && style->display == DISPLAY_INLINE && !is_framed)
        id = style_for_words(layout, style);
    Box *box = box_add(builder, parent, kind, element, id);
    if (!box)
        return NULL;
    TextState before = box_text_enter(builder, box);
    if (kind == BOX_PICTURE) {
        box->metrics->picture.id = picture;
        box->metrics->picture.natural = size;
        box->metrics->picture.density = source.density;
        add_drawing_links(builder, box);
        add_image_map(builder, box);
        if (drawing.overflow_url.length)
            box_add_overflow(builder, box, drawing.overflow_url, drawing.overflow);
        if (drawing.has_foreign_objects)
            box_add_foreign_objects(builder, box);
        /* Its picture ends at its edge anyway, so an icon needs no plane. */
        if (drawing.url.length && !box->first_child)
            box->flags &= (uint16_t)~BOX_CLIPS;
    } else {
        box->flags |= BOX_IS_ROOT | (dimension_is_auto(box_style(layout, box)->height) ? 0 : BOX_CLIPS);
        Box *holder = box_turn_content(builder, box);
        Box *frame = is_framed ? box_add_anonymous(builder, holder, BOX_BLOCK, SLICE(MISSING_FRAME)) : holder;
        if (is_missing && frame)
            box_add_anonymous(builder, frame, BOX_BLOCK, SLICE(MISSING_MARK));
        box_add_text(builder, holder, alternative, id);
    }
    box_text_leave(builder, box, before);
    return box;
}
