/* A box's clip-path, filters and masks that are defined in a drawing. */
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/drawings/drawing_filter.h"
#include "engine/layout/drawings/drawing_outline.h"

static NodeId find_definition(BoxBuilder *builder, Name id) {
    builder->indexes_ids = true;
    return box_find_id(builder, drawing_id_named(&builder->layout->tree->names, id));
}

static void find_clip_path(BoxBuilder *builder, Name clip_path) {
    ClipShape shape;
    memcpy(&shape, names_text(&builder->layout->tree->names, clip_path).data, offsetof(ClipShape, points));
    NodeId element = shape.kind == SHAPE_DRAWN ? find_definition(builder, shape.path) : 0;
    if (element)
        map_put(&builder->layout->clip_paths, hash_mix(shape.path, 0), element);
}

/* A list of one drawn filter becomes that one's steps. */
static Name read_filter(BoxBuilder *builder, const Style *style, Name filters) {
    Tree *tree = builder->layout->tree;
    Filter first = PACKED_AT(&tree->names, filters, Filter, 0), steps[LIMIT_FILTERS];
    bool is_drawn = first.kind == FILTER_DRAWN && PACKED_COUNT(&tree->names, filters, Filter) == 1;
    NodeId element = is_drawn ? find_definition(builder, first.table) : 0;
    size_t count = element ? drawing_filter_read(tree, element, style, steps, COUNT_OF(steps)) : 0;
    return count ? names_intern(&tree->names, (Slice){(const char *)steps, count * sizeof *steps}) : filters;
}

/* Each <mask> becomes a picture. */
static Name draw_masks(BoxBuilder *builder, Name list) {
    Names *names = &builder->layout->tree->names;
    Image images[LIMIT_LAYERS];
    size_t count = PACKED_COUNT(names, list, Image);
    for (size_t i = 0; i < count; i++) {
        images[i] = PACKED_AT(names, list, Image, i);
        Name url = images[i].source.url;
        NodeId mask =
            url && slice_starts_with(names_text(names, url), "#") ? find_definition(builder, url) : 0;
        if (mask)
            images[i].source.url = names_intern(names, box_mask_url(builder, mask));
    }
    return count ? names_intern(names, (Slice){(const char *)images, count * sizeof *images}) : list;
}

StyleId box_follow_references(BoxBuilder *builder, NodeId element, StyleId id) {
    Cascade *cascade = builder->layout->cascade;
    const Style *stated = cascade_style(cascade, id);
    Style style;
    memcpy(&style, stated, sizeof style);
    if (style.clip_path)
        find_clip_path(builder, style.clip_path);
    style.filter = read_filter(builder, &style, style.filter);
    style.backdrop_filter = read_filter(builder, &style, style.backdrop_filter);
    style.mask.images = draw_masks(builder, style.mask.images);
    if (cascade->matched_element != element)
        cascade_match(cascade, element);
    bool is_as_stated = style.filter == stated->filter && style.backdrop_filter == stated->backdrop_filter &&
                        style.mask.images == stated->mask.images;
    return is_as_stated ? id : cascade_share(cascade, &style);
}
