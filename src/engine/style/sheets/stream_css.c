/* Stream values as CSS declarations, so that one cascade and one layout serve every language. */
#include "engine/style/sheets/stream.h"
#include "engine/style/values/color.h"

#include <math.h>

typedef struct {
    const StreamState *state;
    uint32_t index;
    const StreamValues *values;
    double em, line; /* of the default font, in CSS pixels */
    bool is_html;
    Writer *out;
} Translation;

#define BIT(name) ((uint64_t)1 << STREAM_##name)
#define HAS(name) (translation->values->own & BIT(name))
#define TEXT(name) stream_text(translation->state, translation->index, STREAM_##name)
#define IS_TRUE(name) stream_is_true(translation->state, translation->index, STREAM_##name)
#define NUMBER(name) number_of(TEXT(name))
#define PUT(...) writer_format(translation->out, __VA_ARGS__)

static double number_of(Slice text) {
    double number = 0;
    text = slice_trim(text);
    slice_cut_number(&text, &number);
    return number;
}

static void put_string(Translation *translation, const char *before, Slice text, const char *after) {
    writer_put_string(translation->out, before);
    css_write_string(text, translation->out);
    writer_put_string(translation->out, after);
}

static void put_color(Translation *translation, const char *property, Slice text) {
    Color color;
    if (color_parse_x(slice_trim(text), &color))
        PUT("%s:#%06x%02x;", property, color & 0xFFFFFF, color_alpha(color));
}

static void translate_font(Translation *translation) {
    static const char *const families[] = {"serif", "sans-serif", "monospace", "DejaVu Sans"};
    const char *family =
        families[int_max(0, slice_word_index(slice_trim(TEXT(family)), "normal alt tt sym"))];
    if (HAS(familyname)) {
        put_string(translation, "font-family:", TEXT(familyname), ",");
        PUT("%s;", family);
    } else if (HAS(family)) {
        PUT("font-family:%s;", family);
    }
    /* Size 0 is CSS's "medium", and each step is the next of its keywords. */
    if (HAS(size))
        PUT("font-size:%.*s;",
            SLICE_ARGUMENTS(slice_word_at("xx-small x-small small medium large x-large xx-large xxx-large",
                                          int_clamp(translation->values->size + 3, 0, 7))));
    if (translation->values->raise_step)
        PUT("vertical-align:%.2fem;%s", 0.4 * translation->values->raise_step,
            HAS(size) || NUMBER(raise) == 0 ? "" : "font-size:smaller;");

    /* Emphasis 1 is italic, 2 bold, and more is both. An explicit value, even an inherited one, overrides it.
     */
    double emphasis = NUMBER(emphasis);
    if (HAS(slant) || HAS(emphasis))
        PUT("font-style:%s;",
            (TEXT(slant).length ? IS_TRUE(slant) : emphasis == 1 || emphasis > 2) ? "italic" : "normal");
    if (HAS(bold) || HAS(emphasis))
        PUT("font-weight:%s;", (TEXT(bold).length ? IS_TRUE(bold) : emphasis >= 2) ? "bold" : "normal");
    if (HAS(underscore) || HAS(strikeout)) {
        bool underlined = NUMBER(underscore) > 0, struck = IS_TRUE(strikeout);
        PUT("text-decoration-line:%s %s;",
            underlined ? "underline"
            : struck   ? ""
                       : "none",
            struck ? "line-through" : "");
        PUT("-placard-underlines:%d;", (int)fmin(NUMBER(underscore), 4));
    }
}

static void translate_text(Translation *translation) {
    if (HAS(textcolor))
        put_color(translation, "color", TEXT(textcolor));
    if (HAS(textbackground))
        put_color(translation, "background-color", TEXT(textbackground));
    if (HAS(leading))
        PUT("line-height:%.4f;", fmax(0, 1 + NUMBER(leading)) * translation->line / translation->em);
    if (HAS(obeyspaces) || HAS(nowrap))
        PUT("white-space:%s;", !IS_TRUE(obeyspaces) ? (IS_TRUE(nowrap) ? "nowrap" : "normal")
                               : IS_TRUE(nowrap)    ? "-placard-pre-one-line"
                                                    : "pre-wrap");
    if (HAS(justify) || HAS(obeyspaces)) {
        Slice mode = slice_trim(TEXT(justify));
        if (!mode.length || slice_is(mode, "full"))
            mode = IS_TRUE(obeyspaces) ? SLICE("left") : SLICE("justify");
        PUT("text-align:%.*s;", SLICE_ARGUMENTS(mode));
    }
    if (HAS(hyphenate))
        PUT("hyphens:%s;", IS_TRUE(hyphenate) ? "auto" : "manual");
    if (HAS(language))
        put_string(translation, "-placard-language:", TEXT(language), ";");
    if (HAS(parindent))
        PUT("-placard-paragraph-indent:%.3fpx;", NUMBER(parindent) * translation->em);
    if (IS_TRUE(noindent))
        PUT("-placard-next-indent:none;");
    if (HAS(insertbefore))
        put_string(translation, "-placard-before:", TEXT(insertbefore), ";");
    if (HAS(insertafter))
        put_string(translation, "-placard-after:", TEXT(insertafter), ";");
    /* Hidden text takes no room, but a picture or a descendant may still show. */
    if (HAS(hide))
        PUT("-placard-text:%s;", IS_TRUE(hide) ? "hidden" : "shown");
    if (IS_TRUE(minimized))
        PUT("-placard-minimized:true;");
    if (HAS(stylesheet))
        PUT("display:none;");
}

static void translate_label(Translation *translation) {
    static const char *const types[] = {"upper-alpha", "lower-alpha", "decimal", "upper-roman",
                                        "lower-roman"};
    /* The nearest that Unicode has to the WWW icons. */
    static const char *const symbols[] = {"\u2013", "\u2731", "\u25A4", "\u266B",
                                          "\u25A3", "\u2263", "\u2709", "\u260E"};
    Slice label = slice_trim(TEXT(label));
    size_t numbering = label.length == 1 ? slice_find_byte(SLICE("Aa1Ii"), label.data[0]) : COUNT_OF(types);
    int symbol = slice_word_index(label, "- * folder audio image text mail telephone");
    PUT("display:list-item;list-style:%s;", numbering < COUNT_OF(types) ? types[numbering]
                                            : slice_is(label, "square") ? "square"
                                                                        : "disc");
    if (numbering == COUNT_OF(types) && !slice_is(label, "square") && !slice_is(label, "bullet"))
        put_string(translation, "-placard-label:", symbol >= 0 ? slice_of(symbols[symbol]) : label, ";");
}

static void translate_rules(Translation *translation) {
    double thickness = TEXT(rulethickness).length ? fmax(0, NUMBER(rulethickness)) * translation->line : 1;
    if (HAS(rulebefore))
        PUT("border-top:%.3fpx solid;padding-top:%.3fpx;", thickness,
            fmax(0, NUMBER(rulebefore)) * translation->line);
    if (HAS(ruleafter))
        PUT("border-bottom:%.3fpx solid;padding-bottom:%.3fpx;", thickness,
            fmax(0, NUMBER(ruleafter)) * translation->line);
}

/* A stream has paragraph breaks, not boxes. An element that breaks on one side only stays inline, so
 * that it runs in with its neighbour; any other that breaks is a block. */
static void translate_paragraph(Translation *translation) {
    uint64_t own = translation->values->own;
    bool floats = HAS(track) && !slice_is(slice_trim(TEXT(track)), "normal");
    bool before = own & (BIT(prebreak) | BIT(flush)), after = HAS(postbreak);
    bool is_block =
        (before && after) || own & (BIT(rulebefore) | BIT(ruleafter) | BIT(leftindent) | BIT(rightindent) |
                                    BIT(textwidth) | BIT(justify) | BIT(label) | BIT(track));
    if (translation->is_html && own & (BIT(prebreak) | BIT(postbreak))) {
        /* The sheet now says how this element sits in the flow, so HTML's default no longer does. */
        PUT("margin:0;padding:0;border:0;");
        if (own & (BIT(size) | BIT(bold) | BIT(slant) | BIT(emphasis)))
            PUT("font-size:inherit;font-weight:inherit;");
    }
    if (is_block)
        PUT("%s", translation->is_html && !(own & (BIT(prebreak) | BIT(postbreak))) ? "-placard-break:block;"
                                                                                    : "display:block;");
    else if (before || after)
        PUT("display:inline;-placard-break:%s;", before ? "before" : "after");
    if (HAS(prebreak))
        PUT("margin-top:%.3fpx;", NUMBER(prebreak) * translation->line);
    if (HAS(postbreak))
        PUT("margin-bottom:%.3fpx;", NUMBER(postbreak) * translation->line);
    if (HAS(leftindent))
        PUT("margin-left:%.3fpx;padding-left:0;", NUMBER(leftindent) * translation->em);
    if (HAS(rightindent))
        PUT("margin-right:%.3fpx;", NUMBER(rightindent) * translation->em);
    if (HAS(textwidth))
        PUT("width:%.3fpx;margin-right:0;", fmax(0, NUMBER(textwidth)) * translation->em);
    if (floats)
        PUT("float:%.*s;", SLICE_ARGUMENTS(slice_trim(TEXT(track))));
    if (HAS(flush))
        PUT("clear:%.*s;",
            SLICE_ARGUMENTS(slice_word_at("left right both both",
                                          slice_word_index(slice_trim(TEXT(flush)), "left right full all"))));
    if (HAS(label))
        translate_label(translation);
    translate_rules(translation);
}

/* The picture is a box inside the element's own, with declarations of its own. */
static void translate_picture(Translation *translation) {
    if (HAS(ismap))
        PUT("-placard-server-map:%s;", IS_TRUE(ismap) ? "true" : "false");
    if (!HAS(inline))
        return;
    put_string(translation, "-placard-picture:url(", slice_trim(TEXT(inline)), ");-placard-picture-style:\"");
    PUT("margin:%.3fpx %.3fpx;", NUMBER(vmargin) * translation->line, NUMBER(hmargin) * translation->em);
    if (HAS(width))
        PUT("width:%.0fpx;", NUMBER(width));
    if (HAS(height))
        PUT("height:%.0fpx;", NUMBER(height));
    if (HAS(depth))
        PUT("vertical-align:%.0fpx;", -NUMBER(depth));
    else if (HAS(valign) && !slice_is(slice_trim(TEXT(valign)), "bottom"))
        PUT("vertical-align:%.*s;", SLICE_ARGUMENTS(slice_trim(TEXT(valign))));
    PUT("\";");
}

static void translate_table(Translation *translation) {
    bool is_row = IS_TRUE(tablerow) && translation->values->in_table,
         is_cell = IS_TRUE(tablecell) && translation->values->in_row;
    /* An element with two of these roles takes the outer one, and anonymous boxes supply the other. */
    if (IS_TRUE(table))
        PUT("display:table;border-collapse:collapse;");
    else if (is_cell)
        PUT("display:table-cell;padding:2px 6px;vertical-align:top;%s",
            is_row ? "-placard-break:before;" : "");
    else if (is_row)
        PUT("display:table-row;");
    if (HAS(rowspan))
        PUT("-placard-row-span:%.0f;", fmax(1, NUMBER(rowspan)));
    if (HAS(colspan))
        PUT("-placard-column-span:%.0f;", NUMBER(colspan));
    for (Slice sides = TEXT(frame), side; is_cell && (side = slice_cut_word(&sides)).length;)
        PUT("border%s%.*s:1px solid;", slice_is(side, "border") ? "" : "-",
            SLICE_ARGUMENTS(slice_is(side, "border") ? SLICE("") : side));
    if (HAS(caption))
        PUT("-placard-legend:%.*s;", SLICE_ARGUMENTS(slice_trim(TEXT(caption))));
}

static void translate_links(Translation *translation) {
    if (HAS(anchor))
        put_string(translation, "-placard-anchor:", TEXT(anchor), ";");
    if (HAS(anchorshape))
        put_string(translation, "-placard-anchor-shape:", slice_trim(TEXT(anchorshape)), ";");
    if (HAS(anchorcoords))
        put_string(translation, "-placard-anchor-coords:", TEXT(anchorcoords), ";");
    if (HAS(target))
        put_string(translation, "-placard-target:", TEXT(target), ";");
}

void stream_write_css(const StreamState *state, NodeId element, uint32_t values, const Style *initial,
                      Writer *out) {
    const Tree *tree = state->rules->tree;
    double zoom = state->rules->device.zoom;
    Translation translation = {state,
                               values,
                               POOL_AT(&state->values, StreamValues, values),
                               initial->font_size.pixels / zoom,
                               length_to_pixels(initial->font.line_height) / zoom,
                               tree->is_html,
                               out};
    if (tree_node(tree, element)->parent == NODE_ROOT)
        writer_put_string(out, "text-align:justify;hyphens:auto;");
    translate_paragraph(&translation);
    translate_font(&translation);
    translate_table(&translation);
    translate_text(&translation);
    translate_picture(&translation);
    translate_links(&translation);
}
