/* Text boxes: white space collapsed (CSS 2.1, 16.6.1), case transformed, first letters split off. */
#include "base/scan.h"
#include "base/utf8.h"
#include "engine/layout/boxes/box_builder.h"
#include "engine/layout/boxes/symbol_fonts.h"
#include "engine/layout/pieces.h"

#include <math.h>

TextState box_text_enter(BoxBuilder *builder, const Box *box) {
    TextState before = builder->text;
    if (box->kind == BOX_INLINE)
        return before;
    builder->text.after_space = true;
    builder->text.in_word = false;
    builder->text.last_text = 0;
    if (!box_is_flow_block(box) || box->kind != BOX_BLOCK || box->flags & BOX_HAS_ITEMS)
        builder->text.first_letter_of = 0;
    return before;
}

void box_text_leave(BoxBuilder *builder, const Box *box, TextState before) {
    if (box->kind == BOX_INLINE)
        return;
    if (!box_is_in_flow(box)) {
        builder->text = before;
        return;
    }
    builder->text.after_space = !(box->flags & BOX_INLINE_LEVEL) || box->kind == BOX_LINE_BREAK;
    builder->text.in_word = false;
    builder->text.last_text = 0;
    if (builder->text.first_letter_of != before.first_letter_of)
        builder->text.first_letter_of = 0;
}

/* Most text is already collapsed, and stays a slice of the source. */
static bool needs_collapsing(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if ((uint8_t)text.data[i] <= ' ' && (text.data[i] != ' ' || (i && text.data[i - 1] == ' ')))
            return true;
    return false;
}

/* Returns the new length. */
static size_t collapse_in_place(char *text, size_t length, bool after_space, bool keeps_lines) {
    char *out = text;
    for (const char *at = text, *end = text + length; at < end; at++) {
        if ((uint8_t)*at > ' ' || !ascii_is_space(*at)) {
            *out++ = *at;
            continue;
        }
        bool follows_space = out > text ? out[-1] == ' ' || out[-1] == '\n' : after_space;
        if (*at == '\n' && keeps_lines)
            *out++ = '\n';
        else if (!follows_space)
            *out++ = ' ';
    }
    return (size_t)(out - text);
}

static Slice collapse(BoxBuilder *builder, Slice text, const Style *style) {
    bool keeps_lines = style_keeps_line_ends(style), after_space = builder->text.after_space;
    if (after_space && builder->text.last_text && text.length && ascii_is_space(text.data[0]) &&
        style_wraps(style))
        layout_box(builder->layout, builder->text.last_text)->flags |= BOX_BREAKS_AFTER;
    if (after_space && !keeps_lines)
        text = slice_trim_start(text);
    if (!keeps_lines && !needs_collapsing(text))
        return text;
    if (!keeps_lines && slice_is_blank(text))
        return SLICE(" ");
    Writer out = writer_in(&builder->layout->text);
    writer_put(&out, text);
    out.length = collapse_in_place(out.buffer, out.length, after_space, keeps_lines);
    builder->stopped |= out.overflowed;
    return writer_keep(&out, &builder->layout->text);
}

static bool is_punctuation(const BoxBuilder *builder, uint32_t character, bool may_open) {
    if (character < 0x80)
        return character &&
               strchr(may_open ? "!\"#%&')*,./:;?@\\]}([{" : "!\"#%&')*,./:;?@\\]}", (int)character);
    return builder->layout->measurer->is_punctuation(character, may_open);
}

static Slice transform(BoxBuilder *builder, Slice text, const Style *style) {
    Writer out = writer_in(&builder->layout->text);
    for (bool in_word = builder->text.in_word; text.length;) {
        uint32_t character = utf8_cut(&text);
        if (character == '\n' && style->white_space == SPACE_PRE_ONE_LINE)
            character = ' ';
        if (style->text_transform == TRANSFORM_LOWERCASE)
            character = unicode_lower(character);
        if (style->text_transform == TRANSFORM_UPPERCASE && character == 0xDF)
            writer_put_character(&out, character = 'S');
        if (style->text_transform == TRANSFORM_UPPERCASE ||
            (style->text_transform == TRANSFORM_CAPITALIZE && !in_word))
            character = unicode_upper(character);
        writer_put_character(&out, character);
        if (character != '\'' && character != 0x2019)
            in_word = character > ' ' && character != NO_BREAK_SPACE && character != '-' &&
                      !is_punctuation(builder, character, true);
    }
    return writer_keep(&out, &builder->layout->text);
}

/* A letter with the punctuation on both sides of it (CSS 2.1, 5.12.2). */
static size_t first_letter_length(const BoxBuilder *builder, Slice text) {
    Slice rest = text;
    while (is_punctuation(builder, utf8_first(rest), true))
        utf8_cut(&rest);
    if (!rest.length || ascii_is_space(rest.data[0]))
        return 0;
    do
        utf8_cut(&rest);
    while (is_punctuation(builder, utf8_first(rest), false) ||
           (utf8_first(rest) >= 0x300 && utf8_first(rest) < 0x370));
    return text.length - rest.length;
}

/* Returns the text that is left. */
static Slice split_first_letter(BoxBuilder *builder, Box *parent, Slice text, StyleId style) {
    Cascade *cascade = builder->layout->cascade;
    NodeId block = builder->text.first_letter_of;
    Slice words = slice_trim_start(text);
    builder->text.first_letter_of = 0;
    size_t length = first_letter_length(builder, words);
    if (!length)
        return text;
    box_add_text(builder, parent, slice_head(text, text.length - words.length), style);
    /* The letter inherits from the first line. */
    const Box *owner = parent;
    while (owner->node != block || !box_has_metrics(owner))
        owner = layout_box(builder->layout, owner->parent);
    if (owner->metrics->first_line_style)
        style = cascade_reinherit(cascade, style, owner->style, owner->metrics->first_line_style);
    cascade_match(cascade, block);
    StyleId own = cascade_compute(cascade, PSEUDO_FIRST_LETTER, style);
    Box *letter =
        box_add(builder, parent, cascade_style(cascade, own)->floating ? BOX_BLOCK : BOX_INLINE, block, own);
    if (!letter)
        return text;
    letter->flags |= BOX_ANONYMOUS;
    box_add_text(builder, letter, slice_head(words, length), own);
    builder->text.after_space = letter->kind == BOX_BLOCK;
    return slice_skip(words, length);
}

/* Notes right-to-left text, and marks the words of a script that has no spaces. */
static Slice prepare_scripts(Layout *layout, Slice text) {
    bool has_thai = false;
    for (Slice rest = text;
         (rest = slice_between(scan_non_ascii(rest.data, slice_end(rest)), slice_end(rest))).length;) {
        uint32_t character = utf8_cut(&rest);
        layout->has_bidi |= unicode_needs_bidi(character);
        has_thai |= unicode_is_thai(character);
    }
    if (!has_thai)
        return text;
    Writer out = writer_in(&layout->text);
    layout->measurer->mark_words(layout->measurer->text_context, text, &out);
    return writer_keep(&out, &layout->text);
}

/* On a line that runs down, a few characters stand side by side in the room of one. */
static void add_combined(BoxBuilder *builder, Box *parent, Slice text, const Style *style) {
    const double widest_ems = 1.1;
    Layout *layout = builder->layout;
    StyleId across = cascade_anonymous(layout->cascade, parent->style,
                                       SLICE("writing-mode:horizontal-tb;letter-spacing:0;line-height:1"));
    double ems = pieces_text_width(layout, cascade_style(layout->cascade, across), text, 0) /
                 fmax(1, style->font_size.pixels);
    char buffer[256];
    Writer declarations = writer_over(buffer, sizeof buffer);
    writer_format(
        &declarations,
        "display:inline-block;writing-mode:horizontal-tb;letter-spacing:0;text-indent:0;line-height:1;white-space:nowrap;"
        "width:%.4fem;margin:0 %.4fem;scale:%.4f 1",
        ems, (1 - ems) / 2, fmin(1, widest_ems / fmax(1, ems)));
    Box *square = box_add_anonymous(builder, parent, BOX_BLOCK, writer_text(&declarations));
    if (square)
        box_add_text(builder, box_turn_content(builder, square), text, across);
}

static bool joins_backwards(uint32_t character) {
    return character >= 0x622 && character <= 0x6D3 && (character <= 0x64A || character >= 0x671);
}

/* Alef, dal, reh, waw and their kin join only the letter before them. */
static bool joins_forwards(uint32_t character) {
    static const uint32_t ranges[][2] = {{0x626, 0x626}, {0x628, 0x628}, {0x62A, 0x62E}, {0x633, 0x647},
                                         {0x649, 0x64A}, {0x678, 0x687}, {0x69A, 0x6BF}, {0x6C1, 0x6C2},
                                         {0x6CC, 0x6CC}, {0x6CE, 0x6CE}, {0x6D0, 0x6D1}};
    return unicode_is_among(character, ranges, COUNT_OF(ranges));
}

static bool has_edges(const Style *style) {
    bool has_any = style->unicode_bidi >= BIDI_ISOLATE || style->vertical_align.keyword;
    for (int side = SIDE_RIGHT; side <= SIDE_LEFT; side += 2)
        has_any |= style->margin[side].fixed || style->padding[side].fixed || style->border_width[side];
    return has_any;
}

/* Each text box is shaped alone, so where a tag splits an Arabic word, joiners go on both sides of it. */
static Slice keep_joined(BoxBuilder *builder, const Box *parent, Slice text) {
    Layout *layout = builder->layout;
    Box *last = layout_box(layout, builder->text.last_text);
    if (last->text_length < 2 ||
        !joins_forwards(utf8_first(slice_skip(box_text(last), last->text_length - 2))))
        return text;
    const Box *sides[] = {parent, layout_box(layout, last->parent)};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        if (sides[i]->kind == BOX_INLINE && has_edges(box_style(layout, sides[i])))
            return text;
    Writer out = writer_in(&layout->text);
    writer_put(&out, box_text(last));
    writer_put_string(&out, "\u200D\u200D");
    writer_put(&out, text);
    if (out.overflowed)
        return text;
    Slice both = writer_keep(&out, &layout->text);
    box_set_text(last, slice_head(both, last->text_length + strlen("\u200D")));
    return slice_skip(both, last->text_length);
}

void box_add_text(BoxBuilder *builder, Box *parent, Slice text, StyleId style_id) {
    Layout *layout = builder->layout;
    const Style *style = cascade_style(layout->cascade, style_id);
    bool is_between_table_parts =
        parent->kind == BOX_TABLE || (parent->kind >= BOX_COLUMN_GROUP && parent->kind <= BOX_ROW);
    if ((is_between_table_parts || parent->flags & BOX_HAS_ITEMS) && builder->text.after_space &&
        slice_is_blank(text))
        return;
    if (builder->text.first_letter_of && !slice_is_blank(text))
        text = split_first_letter(builder, parent, text, style_id);
    if (!style_keeps_spaces(style))
        text = collapse(builder, text, style);
    if (style->text_transform || style->white_space == SPACE_PRE_ONE_LINE)
        text = transform(builder, text, style);
    text = symbol_fonts_translate(names_text(&layout->tree->names, style->font_family), text, &layout->text);
    if (style->combines_text && style_lettering(style) && !slice_is_blank(text)) {
        add_combined(builder, parent, text, style);
        return;
    }
    if (layout->has_bidi && builder->text.last_text && joins_backwards(utf8_first(text)))
        text = keep_joined(builder, parent, text);
    Box *box = text.length ? box_add(builder, parent, BOX_TEXT, parent->node, style_id) : NULL;
    if (!box)
        return;
    Slice prepared = prepare_scripts(layout, text);
    box_set_text(box, prepared.length ? prepared : text);
    if (builder->text.unindented)
        box->flags |= BOX_UNINDENTED;
    char last = text.data[text.length - 1];
    builder->text.after_space = last == '\n' || (last == ' ' && !style_keeps_spaces(style));
    builder->text.in_word = !ascii_is_space(last);
    builder->text.last_text = layout_box_id(layout, box);
    builder->text.unindented &= slice_is_blank(text);
}
