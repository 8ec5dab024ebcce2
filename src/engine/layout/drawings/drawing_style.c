#include "engine/layout/drawings/drawing_style.h"

#include "engine/layout/drawings/drawing_outline.h"
#include "engine/style/drawing.h"
#include "engine/style/values/color.h"
#include "engine/style/variables.h"

Slice drawing_style_value(const DrawnElement *drawn, const char *property) {
    const Tree *tree = drawn->layout->tree;
    const Pool *variables = &drawn->layout->cascade->variables;
    Name name = names_find(&tree->names, slice_of(property));
    if (!name)
        return (Slice){0};
    Slice styled = variables_find(variables, drawn->style->variables, name);
    bool is_inherited = styled.data == variables_find(variables, drawn->parent->variables, name).data;
    bool goes_by_attribute =
        !styled.data || (is_inherited && tree_attribute(tree, drawn->element, name).data);
    return slice_trim(goes_by_attribute ? drawing_inherited_attribute(tree, drawn->element, property)
                                        : styled);
}

void drawing_style_write_text(Slice text, Writer *out) {
    while (text.length) {
        size_t plain = slice_find_byte(text, '%');
        writer_put_markup_text(out, slice_head(text, plain));
        if (plain < text.length)
            writer_put_string(out, "%25");
        text = slice_skip(text, plain + 1);
    }
}

void drawing_style_write_color(Color color, Writer *out) {
    writer_format(out, "rgba(%u,%u,%u,%.3f)", color >> 16 & 255, color >> 8 & 255, color & 255,
                  color_alpha(color) / 255.0);
}

void drawing_style_write_value(const DrawnElement *drawn, Slice value) {
    const Cascade *cascade = drawn->layout->cascade;
    Arena *scratch = drawn->layout->scratch;
    size_t mark = scratch->used;
    if (variables_are_used(value)) {
        Writer replaced = writer_in(scratch);
        bool is_valid = variables_substitute(
            &(VariableScope){cascade->rules, &cascade->variables, drawn->style->variables,
                             drawn->parent->variables, drawn->element, NAME_NONE},
            value, &replaced);
        value = is_valid ? writer_keep(&replaced, scratch) : SLICE("inherit");
    }
    Slice rest = value;
    Color color;
    if (slice_find_byte(value, '(') < value.length && color_parse_css(&rest, drawn->style->color, &color) &&
        slice_is_blank(rest))
        drawing_style_write_color(style_color(drawn->style, color), drawn->out);
    else
        drawing_style_write_text(value, drawn->out);
    arena_rewind(scratch, mark);
}

static Slice attribute_named(const DrawnElement *drawn, Slice name) {
    const Tree *tree = drawn->layout->tree;
    Name known = names_find(&tree->names, name);
    return known ? tree_attribute(tree, drawn->element, known) : (Slice){0};
}

/* The library would find other fonts for the generic families than the page has. */
static void write_families(Slice families, Writer *out) {
    static const char *const generic[] = {"Liberation Serif", "Liberation Sans", "DejaVu Sans Mono",
                                          "Liberation Serif"};
    while (families.length) {
        Slice family = slice_cut(&families, ',');
        int index = slice_word_index(family, "serif sans-serif monospace " STANDARD_FAMILY);
        writer_put_byte(out, '\'');
        drawing_style_write_text(index < 0 ? slice_cut(&family, '\'') : slice_of(generic[index]), out);
        writer_put_string(out, families.length ? "'," : "'");
    }
}

static void write_shared_value(const DrawnElement *drawn, const Property *property) {
    const Style *style = drawn->style;
    const Names *names = &drawn->layout->tree->names;
    double zoom = drawn->layout->cascade->rules->device.zoom;
    const void *field = property_value(style, property);
    if (field == &style->color)
        drawing_style_write_color(style->color, drawn->out);
    else if (field == &style->font_family)
        write_families(names_text(names, style->font_family), drawn->out);
    else if (field == &style->font_size)
        writer_format(drawn->out, "%gpx", style->font_size.pixels / zoom);
    else if (field == &style->letter_spacing)
        writer_format(drawn->out, "%gpx", length_to_pixels(style->letter_spacing) / zoom);
    else
        property->type->print(field, property, names, drawn->out);
}

/* Only what differs is written, so that the target of a <use> inherits from there. */
static void write_shared_properties(const DrawnElement *drawn) {
    const Cascade *cascade = drawn->layout->cascade;
    for (Slice names = SLICE(DRAWING_SHARED_PROPERTIES); names.length;) {
        Slice name = slice_cut_word(&names);
        const Property *property = &properties[property_find(&cascade->rules->properties, name)];
        bool is_inherited = property->flags & INHERITED;
        const Style *otherwise = is_inherited ? drawn->parent : cascade_style(cascade, STYLE_INITIAL);
        if (!drawn->is_root && property_equal(property, drawn->style, otherwise) &&
            !attribute_named(drawn, name).data)
            continue;
        writer_format(drawn->out, "%s:", property->name);
        /* The page makes the whole box translucent. */
        if (drawn->is_root && !is_inherited)
            writer_put_string(drawn->out, property->initial);
        else
            write_shared_value(drawn, property);
        writer_put_byte(drawn->out, ';');
    }
}

/* The list runs from the strongest to the weakest, and on into the parent's. */
static void write_own_properties(const DrawnElement *drawn) {
    const Pool *variables = &drawn->layout->cascade->variables;
    bool is_inherited = false;
    for (uint32_t index = drawn->style->variables; index; index = POOL_AT(variables, Variable, index)->next) {
        const Variable *variable = POOL_AT(variables, Variable, index);
        Slice name = names_text(&drawn->layout->tree->names, variable->name);
        is_inherited |= index == drawn->parent->variables;
        if (is_inherited && !drawn->is_root)
            return;
        if (slice_starts_with(name, "--") || (is_inherited && attribute_named(drawn, name).data) ||
            variables_find(variables, drawn->style->variables, variable->name).data != variable->value.data)
            continue;
        drawing_style_write_text(name, drawn->out);
        writer_put_byte(drawn->out, ':');
        drawing_style_write_value(drawn, variable->value.data ? variable->value : SLICE("inherit"));
        writer_put_byte(drawn->out, ';');
    }
}

void drawing_style_write(const DrawnElement *drawn) {
    /* It may have properties that the page's cascade does not know. */
    Slice own = tree_attribute(drawn->layout->tree, drawn->element, NAME_style);
    if (own.length && !drawn->is_root) {
        for (Slice declaration; (declaration = css_take_until(&own, ";")).length || own.length;
             css_next(&own)) {
            if (slice_starts_with(slice_trim(declaration), "transform"))
                continue;
            drawing_style_write_value(drawn, declaration);
            writer_put_byte(drawn->out, ';');
        }
    }
    write_shared_properties(drawn);
    write_own_properties(drawn);
}
