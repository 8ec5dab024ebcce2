#include "engine/scene/layout_dump.h"

#include "base/utf8.h"
#include "engine/layout/shapes.h"
#include "engine/layout/transform.h"
#include <math.h>

void layout_dump_elements(const Layout *layout, BoxWriter write_fields, Writer *out) {
    const Tree *tree = layout->tree;
    /* The pool of lines is done with growing, so its free end can hold the map from nodes to boxes. */
    const Pool *spare = &layout->fragments;
    Arena memory = arena_over(
        spare->items + (spare->count + 1) / 2 * 2 * sizeof(Fragment),
        spare->capacity > spare->count ? (spare->capacity - spare->count - 1) * sizeof(Fragment) : 0,
        "the dump", spare->ledger);
    Arena *arena = arena_free_bytes(&memory) > arena_free_bytes(layout->scratch) ? &memory : layout->scratch;
    size_t mark = arena->used;
    BoxId *boxes = ARENA_TAKE(arena, BoxId, tree->nodes.count);
    for (BoxId id = 1; boxes && id < layout->boxes.count; id++)
        if (!(layout_box(layout, id)->flags & BOX_ANONYMOUS))
            boxes[layout_box(layout, id)->node] = id;
    unsigned number = 0;
    for (NodeId node = NODE_ROOT; boxes && node; node = tree_following(tree, node, NODE_ROOT)) {
        if (boxes[node]) {
            writer_format(out, "{\"n\":%u,\"tag\":", number);
            writer_put_json_string(out, tree_name(tree, node));
            writer_put_string(out, ",\"id\":");
            writer_put_json_string(out, tree_attribute(tree, node, NAME_id));
            write_fields(layout, layout_box(layout, boxes[node]), out);
            writer_put_string(out, "}\n");
        }
        number += tree_is_element(tree, node);
    }
    arena_rewind(arena, mark);
}

Area layout_seen_area(const Layout *layout, const Box *box) {
    Area area = box->area;
    FOR_EACH_FRAGMENT(layout, fragment, box)
        if (box->flags & BOX_IS_ROOT && fragment->flags & FRAGMENT_IS_SLICE)
            area = area_union(area, fragment->area);
    Homography whole = homography_of(space_unchanged), own;
    bool is_transformed = false;
    for (; box && layout->has_transforms; box = layout_box(layout, box->parent)) {
        if (!transform_needs_plane(layout, box))
            continue;
        transform_homography(layout, box, &own);
        whole = homography_times(own, whole);
        is_transformed = true;
    }
    if (!is_transformed)
        return area;
    Homography to_pixels = homography_of(space_scale(1.0 / PIXEL, 1.0 / PIXEL, 1)),
               to_lengths = homography_of(space_scale(PIXEL, PIXEL, 1));
    whole = homography_times(to_lengths, homography_times(whole, to_pixels));
    Rect bounds = homography_bounds(&whole, (Rect){area.x, area.y, area.width, area.height});
    return (Area){bounds.x, bounds.y, bounds.width, bounds.height};
}

static void write_area(const Layout *layout, const Box *box, Writer *out) {
    Area area = layout_seen_area(layout, box);
    writer_format(out, ",\"x\":%.14g,\"y\":%.14g,\"w\":%.14g,\"h\":%.14g", length_to_pixels(area.x),
                  length_to_pixels(area.y), length_to_pixels(area.width), length_to_pixels(area.height));
}

void layout_dump_boxes(const Layout *layout, Writer *out) {
    layout_dump_elements(layout, write_area, out);
}

static void write_style(const Layout *layout, const Box *box, Writer *out) {
    const Style *style = box_style(layout, box), *initial = cascade_style(layout->cascade, STYLE_INITIAL);
    for (const Property *property = properties; property < properties + property_count; property++) {
        bool is_always_shown = slice_word_index(slice_of(property->name), "display font-size color") >= 0;
        bool is_absent_border =
            property->type == &value_border_width && !*(const Length *)property_value(style, property);
        if (!is_always_shown && (is_absent_border || property_equal(property, style, initial)))
            continue;
        char buffer[LIMIT_URL_BYTES];
        Writer value = writer_over(buffer, sizeof buffer);
        property->type->print(property_value(style, property), property, &layout->tree->names, &value);
        writer_format(out, ",\"%s\":", property->name);
        writer_put_json_string(out, writer_text(&value));
    }
}

void layout_dump_styles(const Layout *layout, Writer *out) {
    layout_dump_elements(layout, write_style, out);
}

typedef struct {
    const Layout *layout;
    Writer *out;
    bool in_line, owes_space;
} TextDump;

static void end_line(TextDump *dump) {
    if (dump->in_line)
        writer_put_byte(dump->out, '\n');
    dump->in_line = dump->owes_space = false;
}

static void write_text(TextDump *dump, Slice text, const Style *style) {
    while (text.length) {
        uint32_t character = utf8_cut(&text);
        if (character == SOFT_HYPHEN || character == ZERO_WIDTH_SPACE)
            continue;
        if (character == ' ' && !style_keeps_spaces(style)) {
            dump->owes_space = dump->in_line;
            continue;
        }
        if (dump->owes_space && character != '\n')
            writer_put_byte(dump->out, ' ');
        writer_put_character(dump->out, character);
        dump->in_line = character != '\n';
        dump->owes_space = false;
    }
}

/* Recursion is as deep as the box tree. */
static void write_box(TextDump *dump, const Box *box) {
    const Style *style = box_style(dump->layout, box);
    bool breaks = !(box->flags & BOX_INLINE_LEVEL) &&
                  !(box->flags & BOX_FLOATS && box->flags & BOX_ANONYMOUS) &&
                  (box->kind != BOX_PICTURE || box_is_in_flow(box));
    if (breaks || box->kind == BOX_LINE_BREAK)
        end_line(dump);
    const Field *field = box_holds_lines(box) && !(box->flags & BOX_ANONYMOUS)
                             ? fields_find(layout_marks(dump->layout)->fields, box->node)
                             : NULL;
    if (field && field_type(dump->layout->tree, box->node) <= FIELD_TIME &&
        field_type(dump->layout->tree, box->node) != FIELD_PASSWORD)
        write_text(dump, field_text(field), style);
    if (box->kind == BOX_TEXT && !(box->flags & BOX_MARKER) && !style->visibility &&
        !layout_field_over(dump->layout, box))
        write_text(dump, box_text(box), style);
    if (box_is_recording(box) && layout_recording(dump->layout, box).subtitle.length) {
        end_line(dump);
        write_text(dump, layout_recording(dump->layout, box).subtitle, style);
        end_line(dump);
    }
    if (box->kind == BOX_PICTURE &&
        (box->metrics->picture.natural.is_tiled || box->metrics->picture.natural.is_zone)) {
        const Measurer *measurer = dump->layout->measurer;
        end_line(dump);
        write_text(dump, measurer->picture_words(measurer->picture_context, box->metrics->picture.id), style);
    }
    FOR_EACH_CHILD(dump->layout, child, box)
        write_box(dump, child);
    if (breaks)
        end_line(dump);
}

void layout_dump_text(const Layout *layout, const Box *box, Writer *out) {
    TextDump dump = {layout, out, false, false};
    if (box)
        write_box(&dump, box);
    end_line(&dump);
}
