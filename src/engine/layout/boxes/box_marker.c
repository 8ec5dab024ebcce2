/* List markers. Bullets are drawn shapes, with Chromium's proportions. */
#include "engine/layout/boxes/box_builder.h"

static void write_roman(int number, const char *letters, Writer *out) {
    /* Each digit in terms of its one (0), five (1) and ten (2). */
    static const char *const digits[] = {"", "0", "00", "000", "01", "1", "10", "100", "1000", "02"};
    for (int place = 3, unit = 1000; place >= 0; place--, unit /= 10)
        for (const char *part = digits[number / unit % 10]; *part; part++)
            writer_put_byte(out, letters[2 * place + *part - '0']);
}

static void write_alphabetic(int number, uint32_t first, int count, Writer *out) {
    enum { FINAL_SIGMA = 0x3C2 };
    if (number > count)
        write_alphabetic((number - 1) / count, first, count, out);
    uint32_t letter = first + (uint32_t)((number - 1) % count);
    writer_put_character(out, letter + (letter >= FINAL_SIGMA));
}

/* A letter for each digit in each place, with none for a zero. */
static void write_additive(int number, uint32_t type, Writer *out) {
    static const uint8_t georgian[] = {0,  1,  2,  3,  4,  5,  6,  33, 7,  8,  9,  10, 11,
                                       12, 34, 13, 14, 15, 16, 17, 18, 35, 20, 21, 22, 23,
                                       24, 25, 26, 27, 28, 29, 30, 36, 31, 32, 37};
    for (int place = 4, unit = 10000; place >= 0; place--, unit /= 10) {
        int index = 9 * place + number / unit % 10 - 1;
        if (number / unit % 10)
            writer_put_character(out, type == LIST_ARMENIAN ? 0x531u + (uint32_t)index
                                                            : 0x10D0u + georgian[index]);
    }
}

void box_write_number(int number, uint32_t type, Writer *out) {
    if (type < LIST_DECIMAL)
        writer_put(out, slice_word_at(" \u2022 \u25E6 \u25A0 \u25B8 \u25BE", (int)type));
    else if (type >= LIST_ARMENIAN && number > 0 && number < (type == LIST_ARMENIAN ? 10000 : 20000))
        write_additive(number, type, out);
    else if ((type == LIST_LOWER_ROMAN || type == LIST_UPPER_ROMAN) && number > 0 && number < 4000)
        write_roman(number, type == LIST_LOWER_ROMAN ? "ivxlcdm" : "IVXLCDM", out);
    else if (type == LIST_LOWER_GREEK && number > 0)
        write_alphabetic(number, 0x3B1, 24, out);
    else if (type >= LIST_LOWER_ALPHA && type <= LIST_UPPER_LATIN && number > 0)
        write_alphabetic(number, type == LIST_LOWER_ALPHA || type == LIST_LOWER_LATIN ? 'a' : 'A', 26, out);
    else
        writer_format(out, type == LIST_DECIMAL_LEADING_ZERO ? "%02d" : "%d", number);
}

static int integer_attribute(const Tree *tree, NodeId element, Name name, int fallback) {
    enum { LARGEST = 1000000000 };
    if (tree->is_html)
        slice_to_integer(slice_trim(tree_attribute(tree, element, name)), -LARGEST, LARGEST, &fallback);
    return fallback;
}

ListCounter box_list_counter(const Tree *tree, NodeId list) {
    if (!tree->is_html || !tree_attribute(tree, list, NAME_reversed).data)
        return (ListCounter){integer_attribute(tree, list, NAME_start, 1), 1};
    int items = 0;
    for (NodeId id = tree_first_element(tree, list); id; id = tree_next_element(tree, id))
        items += tree_html_tag(tree, id) == NAME_li;
    return (ListCounter){integer_attribute(tree, list, NAME_start, items), -1};
}

Area bullet_ink(const Style *style, Area box) {
    Length arrow = length_from_pixels(0.66 * style->font_size.pixels);
    if (style->list_type.kind >= LIST_CLOSED)
        return (Area){box.x, box.y + style->font.ascent - arrow, arrow, arrow};
    int ascent = length_round(style->font.ascent), side = (ascent * 2 / 3 + 1) / 2;
    return (Area){box.x + PIXEL, box.y + 3 * (ascent - ascent * 2 / 3) / 2 * PIXEL, side * PIXEL,
                  side * PIXEL};
}

static Box *add_bullet(BoxBuilder *builder, Box *item, StyleId id) {
    Box *bullet = box_add(builder, item, BOX_BULLET, item->node, id);
    if (!bullet)
        return NULL;
    const Style *style = box_style(builder->layout, bullet);
    bullet->area.width = bullet_ink(style, bullet->area).width + 2 * PIXEL;
    bullet->area.height = style->font.ascent + style->font.descent;
    Length *margin = bullet->metrics->margin;
    margin[SIDE_LEFT] = style->list_inside ? -PIXEL : 0;
    margin[SIDE_RIGHT] = style->list_inside
                             ? length_from_pixels(style->font_size.pixels)
                             : (length_round(style->font.ascent) * 2 / 3 + 8) * PIXEL - bullet->area.width;
    if (style->list_type.kind >= LIST_CLOSED) {
        bullet->area.width -= 2 * PIXEL;
        margin[SIDE_LEFT] = 0;
        margin[SIDE_RIGHT] = length_from_pixels(0.4 * style->font_size.pixels);
    }
    if (style->is_rtl) {
        Length before = margin[SIDE_LEFT];
        margin[SIDE_LEFT] = margin[SIDE_RIGHT];
        margin[SIDE_RIGHT] = before;
    }
    return bullet;
}

int box_count_item(BoxBuilder *builder, NodeId item, ListCounter *counter) {
    if (tree_html_tag(builder->layout->tree, item) == NAME_summary)
        return 0;
    int number = integer_attribute(builder->layout->tree, item, NAME_value, counter->next);
    counter->next = number + counter->step;
    box_reset_counter(builder, (CounterChange){LIST_ITEM_COUNTER, number});
    return number;
}

static Slice number_text(Layout *layout, const Style *style, int number) {
    if (style->list_type.kind == LIST_TEXT && !style->label)
        return names_text(&layout->tree->names, style->list_type.text);
    Writer text = writer_in(&layout->text);
    /* A marker outside is no part of a line, so nothing else would put its parts in order. */
    bool is_turned = style->is_rtl && !style->list_inside;
    writer_put_string(&text, !is_turned ? "" : style->label ? " " : " .");
    if (style->label)
        writer_put(&text, names_text(&layout->tree->names, style->label));
    else
        box_write_number(number, style->list_type.kind, &text);
    writer_put_string(&text, is_turned ? "" : style->label ? " " : ". ");
    return writer_keep(&text, &layout->text);
}

void box_add_marker(BoxBuilder *builder, Box *item, int number, bool has_own_style) {
    Layout *layout = builder->layout;
    const Style *style = box_style(layout, item);
    StyleId id = has_own_style ? cascade_compute(layout->cascade, PSEUDO_MARKER, item->style) : item->style;
    Slice content = names_text(&layout->tree->names,
                               has_own_style ? cascade_style(layout->cascade, id)->content.url : NAME_NONE);
    id = cascade_anonymous(layout->cascade, id,
                           style->list_inside ? SLICE("white-space:pre")
                                              : SLICE("white-space:pre;float:left"));

    Box *marker = style->list_image.url && !content.length
                      ? box_add_picture(builder, item, style->list_image,
                                        style->is_rtl ? SLICE("margin-left:7px") : SLICE("margin-right:7px"))
                      : NULL;
    if (!marker && !content.length && !style->label && style->list_type.kind >= LIST_DISC &&
        style->list_type.kind < LIST_DECIMAL) {
        marker = add_bullet(builder, item, id);
    } else if (!marker && (content.length || style->list_type.kind != LIST_NONE)) {
        Slice text = content.length ? box_take_generated_text(builder, item->node, style, &content)
                                    : number_text(layout, style, number);
        if (text.length && (marker = box_add(builder, item, BOX_TEXT, item->node, id)))
            box_set_text(marker, text);
    }
    if (marker)
        marker->flags |= BOX_MARKER | (style->list_inside ? 0 : BOX_OUTSIDE);
    builder->text.after_space = true;
}
