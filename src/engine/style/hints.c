/* A table says which attribute of which element becomes which property. Its as_* functions read the
 * attribute as HTML does, which is more forgiving than CSS. */
#include "engine/style/hints.h"

#include "base/utf8.h"
#include "engine/style/drawing.h"
#include "engine/style/sheets/css_scanner.h"
#include "engine/style/values/color.h"

typedef struct {
    const Tree *tree;
    NodeId element;
    Writer *out;
} Hints;

typedef void (*HintWriter)(Hints *hints, const char *properties, Slice value);

static void put_each(Hints *hints, const char *properties, const char *value) {
    for (Slice rest = slice_of(properties); rest.length;) {
        Slice property = slice_cut(&rest, ' ');
        writer_format(hints->out, "%.*s:%s;", SLICE_ARGUMENTS(property), value);
    }
}

/* Attribute numbers may have anything after them, as in width="50px". */
static bool leading_number(Slice *value, double *number) {
    *value = slice_trim_start(*value);
    return slice_cut_number(value, number) && *number >= 0 && *number < 1e6;
}

static int integer_or(Slice value, int fallback) {
    double number;
    value = slice_trim_start(value);
    return slice_cut_number(&value, &number) && number >= 0 ? (int)(number < 1e6 ? number : 1e6) : fallback;
}

static void as_dimension(Hints *hints, const char *properties, Slice value) {
    double number;
    char buffer[32];
    Writer text = writer_over(buffer, sizeof buffer);
    if (!leading_number(&value, &number))
        return;
    writer_format(&text, "%.3f%s", number, slice_starts_with(value, "%") ? "%" : "px");
    put_each(hints, properties, writer_string(&text));
}

static void as_nonzero_dimension(Hints *hints, const char *properties, Slice value) {
    if (integer_or(value, 0))
        as_dimension(hints, properties, value);
}

static void as_integer(Hints *hints, const char *property, Slice value) {
    writer_format(hints->out, "%s:%d;", property, integer_or(value, 1));
}

static void as_option_count(Hints *hints, const char *property, Slice value) {
    int count = integer_or(value, 0);
    if (count > 1)
        writer_format(hints->out, "%s:calc(%d * (1.2em + 1px));", property, count);
}

static void as_color(Hints *hints, const char *property, Slice value) {
    Color color;
    if (color_parse_legacy(value, &color))
        writer_format(hints->out, "%s:#%06x;", property, color & 0xFFFFFF);
}

static void as_string(Hints *hints, const char *property, Slice value) {
    writer_format(hints->out, "%s:", property);
    css_write_string(value, hints->out);
    writer_put_byte(hints->out, ';');
}

static void as_url(Hints *hints, const char *property, Slice value) {
    writer_format(hints->out, "%s:url(", property);
    css_write_string(slice_trim(value), hints->out);
    writer_put_string(hints->out, ");");
}

/* `choices` alternates an attribute value and the declarations that it stands for. */
static void as_choice(Hints *hints, const char *choices, Slice value) {
    for (Slice rest = slice_of(choices); rest.length;) {
        Slice word = slice_cut(&rest, ' '), declarations = slice_cut(&rest, ' ');
        if (slice_equal_folded(word, slice_trim(value)) || slice_is(word, "*"))
            writer_format(hints->out, "%.*s;", SLICE_ARGUMENTS(declarations));
    }
}

static void as_list_type(Hints *hints, const char *property, Slice value) {
    static const char *const types[] = {"decimal", "lower-alpha", "upper-alpha", "lower-roman",
                                        "upper-roman"};
    size_t index = value.length == 1 ? slice_find_byte(SLICE("1aAiI"), value.data[0]) : COUNT_OF(types);
    if (index < COUNT_OF(types))
        put_each(hints, property, types[index]);
    else if (slice_word_index(value, "disc circle square none") >= 0)
        writer_format(hints->out, "%s:%.*s;", property, SLICE_ARGUMENTS(value));
}

static void as_font_face(Hints *hints, const char *property, Slice value) {
    writer_format(hints->out, "%s:", property);
    while (value.length) {
        Slice family = slice_trim(slice_cut(&value, ','));
        if (family.length > 2 && (family.data[0] == '\'' || family.data[0] == '"'))
            family = (Slice){family.data + 1, family.length - 2};
        if (slice_word_index(family, "serif sans-serif monospace") >= 0)
            writer_put(hints->out, family);
        else
            css_write_string(family, hints->out);
        if (value.length)
            writer_put_byte(hints->out, ',');
    }
    writer_put_byte(hints->out, ';');
}

static void as_font_size(Hints *hints, const char *property, Slice value) {
    static const char *const sizes[] = {"x-small", "small",    "medium",   "large",
                                        "x-large", "xx-large", "xxx-large"};
    value = slice_trim(value);
    int sign = slice_starts_with(value, "+") - slice_starts_with(value, "-"),
        size = integer_or(slice_skip(value, sign != 0), -1);
    if (size >= 0)
        put_each(hints, property, sizes[int_clamp(sign ? 3 + sign * size : size, 1, 7) - 1]);
}

static void as_border(Hints *hints, const char *border_style, Slice value) {
    int width = integer_or(value, tree_html_tag(hints->tree, hints->element) == NAME_table);
    writer_format(hints->out, "border-width:%dpx;", width);
    if (width)
        put_each(hints, "border-style", border_style);
}

static void as_rule_size(Hints *hints, const char *property, Slice value) {
    int size = integer_or(value, 2);
    if (size <= 1)
        put_each(hints, "border-bottom-width", "0");
    else
        writer_format(hints->out, "%s:%dpx;", property, size - 2);
}

/* sizes: (number ("%" | "*")? | "*"), separated by commas */
static void as_frame_sizes(Hints *hints, const char *property, Slice value) {
    writer_format(hints->out, "%s:", property);
    while (value.length) {
        Slice size = slice_trim(slice_cut(&value, ','));
        double number;
        if (!leading_number(&size, &number))
            number = 1;
        bool is_share = slice_starts_with(size, "*");
        writer_format(hints->out, is_share || slice_starts_with(size, "%") ? " minmax(0,%.3f%s)" : " %.3fpx",
                      number, is_share ? "fr" : "%");
    }
    writer_put_byte(hints->out, ';');
}

/* By the first letter of the element's text. */
static bool reads_from_right(const Tree *tree, NodeId element) {
    enum { MOST_NODES = 64 };
    int looked_at = 0;
    for (NodeId id = element; id && looked_at++ < MOST_NODES; id = tree_following(tree, id, element)) {
        for (Slice text = tree_node(tree, id)->kind == NODE_TEXT ? node_text(tree_node(tree, id)) : SLICE("");
             text.length;) {
            uint32_t character = utf8_cut(&text);
            if (character < 0x80 ? ascii_is_letter((char)character)
                                 : character >= 0xC0 && (character < 0x2000 || character >= 0x3040))
                return unicode_is_right_to_left(character);
        }
    }
    return false;
}

static void as_direction(Hints *hints, const char *property, Slice value) {
    int index = slice_word_index(value, "ltr rtl auto");
    if (index >= 0)
        put_each(hints, property,
                 index == 1 || (index == 2 && reads_from_right(hints->tree, hints->element)) ? "rtl" : "ltr");
}

#define PICTURES "img object embed iframe video svg"
#define TABLE_PARTS "thead tbody tfoot tr td th"

static const struct {
    Name attribute;
    const char *tags; /* NULL for all */
    HintWriter write;
    const char *argument;
} hint_table[] = {
    {NAME_align, "p div caption " TABLE_PARTS, as_choice,
     "left text-align:-webkit-left right text-align:-webkit-right center text-align:-webkit-center middle text-align:-webkit-center justify text-align:justify"},
    {NAME_align, "h1 h2 h3 h4 h5 h6", as_choice,
     "left text-align:left right text-align:right center text-align:center justify text-align:justify"},
    {NAME_align, "caption", as_choice, "bottom caption-side:bottom"},
    {NAME_align, "table", as_choice,
     "left float:left right float:right center margin-left:auto;margin-right:auto"},
    {NAME_align, "hr", as_choice, "left margin-left:0 right margin-right:0"},
    {NAME_align, PICTURES " input", as_choice,
     "left float:left right float:right top vertical-align:top middle vertical-align:-webkit-baseline-middle "
     "center vertical-align:middle absmiddle vertical-align:middle texttop vertical-align:text-top absbottom vertical-align:bottom"},
    {NAME_valign, TABLE_PARTS " col", as_choice,
     "top vertical-align:top middle vertical-align:middle bottom vertical-align:bottom baseline vertical-align:baseline"},
    {NAME_width, PICTURES " hr col colgroup", as_dimension, "width"},
    {NAME_width, "table td th", as_nonzero_dimension, "width"},
    {NAME_height, PICTURES " table " TABLE_PARTS, as_dimension, "height"},
    {NAME_hspace, PICTURES, as_dimension, "margin-left margin-right"},
    {NAME_vspace, PICTURES, as_dimension, "margin-top margin-bottom"},
    {NAME_border, "img object", as_border, "solid"},
    {NAME_border, "table", as_border, "outset"},
    {NAME_bordercolor, "table", as_color, "border-color"},
    {NAME_bordercolor, "table", as_choice, "* border-style:solid"},
    {NAME_cellspacing, "table", as_dimension, "border-spacing"},
    {NAME_rules, "table", as_choice, "* border-collapse:collapse"},
    {NAME_frame, "table", as_choice,
     "void border-style:hidden above border-style:solid/**/hidden/**/hidden box border-style:solid border border-style:solid "
     "below border-style:hidden/**/hidden/**/solid hsides border-style:solid/**/hidden vsides border-style:hidden/**/solid"},
    {NAME_nowrap, "td th", as_choice, "* white-space:nowrap"},
    {NAME_colspan, "td th", as_integer, "-placard-column-span"},
    {NAME_rowspan, "td th", as_integer, "-placard-row-span"},
    {NAME_span, "col colgroup", as_integer, "-placard-column-span"},
    {NAME_bgcolor, "body table col marquee " TABLE_PARTS, as_color, "background-color"},
    {NAME_background, "body table " TABLE_PARTS, as_url, "background-image"},
    {NAME_text, "body", as_color, "color"},
    {NAME_marginwidth, "body", as_dimension, "margin-left margin-right"},
    {NAME_leftmargin, "body", as_dimension, "margin-left margin-right"},
    {NAME_marginheight, "body", as_dimension, "margin-top margin-bottom"},
    {NAME_topmargin, "body", as_dimension, "margin-top margin-bottom"},
    {NAME_color, "font", as_color, "color"},
    {NAME_face, "font", as_font_face, "font-family"},
    {NAME_size, "font", as_font_size, "font-size"},
    {NAME_size, "hr", as_rule_size, "height"},
    {NAME_noshade, "hr", as_choice, "* border-style:solid;background-color:currentcolor"},
    {NAME_color, "hr", as_choice, "* border-style:solid;background-color:currentcolor"},
    {NAME_color, "hr", as_color, "color"},
    {NAME_clear, "br", as_choice, "left clear:left right clear:right all clear:both both clear:both"},
    {NAME_type, "ol ul li", as_list_type, "list-style-type"},
    {NAME_size, "input", as_integer, "-placard-natural-width"},
    {NAME_size, "select", as_option_count, "-placard-natural-height"},
    {NAME_cols, "textarea", as_integer, "-placard-natural-width"},
    {NAME_rows, "textarea", as_integer, "-placard-natural-height"},
    {NAME_cols, "frameset", as_frame_sizes, "grid-template-columns"},
    {NAME_rows, "frameset", as_frame_sizes, "grid-template-rows"},
    {NAME_border, "frameset", as_dimension, "gap"},
    {NAME_frameborder, "frameset iframe", as_choice, "0 border:0;gap:0 no border:0;gap:0"},
    {NAME_dir, NULL, as_direction, "direction"},
    {NAME_lang, NULL, as_string, "-placard-language"},
};

/* Of a number as it is written: what stands before its point, and the point with what follows. */
static void widen_to(Slice number, size_t lengths[2]) {
    size_t point = slice_find_byte(number = slice_trim(number), '.');
    lengths[0] = point > lengths[0] ? point : lengths[0];
    lengths[1] = number.length - point > lengths[1] ? number.length - point : lengths[1];
}

/* A field for a number between two bounds is as wide as the longest, and Chromium's arrows. */
static void write_number_width(Hints *hints) {
    const double arrows = 1.875; /* in characters */
    Slice least = tree_attribute(hints->tree, hints->element, NAME_min),
          most = tree_attribute(hints->tree, hints->element, NAME_max),
          step = tree_attribute(hints->tree, hints->element, NAME_step);
    if (!least.length || !most.length || slice_equal_folded(step, SLICE("any")))
        return;
    size_t lengths[2] = {0};
    widen_to(least, lengths);
    widen_to(most, lengths);
    widen_to(step, lengths);
    writer_format(hints->out, "-placard-natural-width:%g;", (double)(lengths[0] + lengths[1]) + arrows);
}

static void write_input_hints(Hints *hints) {
    Slice type = tree_attribute(hints->tree, hints->element, NAME_type);
    if (slice_equal_folded(type, SLICE("number")))
        write_number_width(hints);
    if (slice_equal_folded(type, SLICE("color")))
        as_color(hints, "background-color", tree_attribute(hints->tree, hints->element, NAME_value));
}

/* A cell takes its padding and rules from its table's attributes. */
static void write_cell_hints(Hints *hints) {
    const Tree *tree = hints->tree;
    NodeId table = hints->element;
    while (table && tree_html_tag(tree, table) != NAME_table)
        table = tree_node(tree, table)->parent;
    as_dimension(hints, "padding", tree_attribute(tree, table, NAME_cellpadding));
    Slice border = tree_attribute(tree, table, NAME_border), rules = tree_attribute(tree, table, NAME_rules);
    if (rules.data) {
        as_choice(
            hints,
            "* border-width:1px;border-color:inherit all border-style:solid rows border-style:solid/**/none cols border-style:none/**/solid",
            rules);
    } else if (border.data && integer_or(border, 1)) {
        put_each(hints, "border",
                 tree_attribute(tree, table, NAME_bordercolor).data ? "1px solid" : "1px inset");
        put_each(hints, "border-color", "inherit");
    }
}

void hints_write(const Tree *tree, NodeId element, Writer *out) {
    Hints hints = {tree, element, out};
    Name tag = tree_html_tag(tree, element);
    if (tag == NAME_td || tag == NAME_th)
        write_cell_hints(&hints);
    if (tree_node(tree, element)->space == NAMESPACE_SVG)
        drawing_write_hints(tree, element, out);
    if (tag == NAME_canvas && tree_attribute(tree, element, NAME_width).data)
        writer_format(out, "aspect-ratio:auto %d/%d;",
                      integer_or(tree_attribute(tree, element, NAME_width), 0),
                      integer_or(tree_attribute(tree, element, NAME_height), 0));
    if (tag == NAME_input)
        write_input_hints(&hints);
    if (tag == NAME_bdi)
        as_direction(&hints, "direction", SLICE("auto"));
    for (uint32_t i = 0; tree->is_html && i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        if (attribute->name == NAME_class || attribute->name == NAME_href || attribute->name == NAME_id)
            continue;
        for (size_t row = 0; row < COUNT_OF(hint_table); row++)
            if (hint_table[row].attribute == attribute->name &&
                (!hint_table[row].tags ||
                 slice_word_index(tree_name(tree, element), hint_table[row].tags) >= 0))
                hint_table[row].write(&hints, hint_table[row].argument, attribute_value(attribute));
    }
}

void hints_write_link_rules(const Tree *tree, NodeId body, Writer *out) {
    static const struct {
        Name attribute;
        const char *state;
    } links[] = {{NAME_link, "link"}, {NAME_vlink, "visited"}, {NAME_alink, "active"}};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        Color color;
        if (color_parse_legacy(tree_attribute(tree, body, links[i].attribute), &color))
            writer_format(out, "a:any-link:%s{color:#%06x}", links[i].state, color & 0xFFFFFF);
    }
}
