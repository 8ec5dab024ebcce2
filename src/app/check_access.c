/* The thresholds are those of WCAG 2.2, level AA. */
#include "app/check_access.h"

#include "document/access/names.h"

#include <math.h>

static bool lacks_name(const Layout *layout, const Box *box) {
    char start[8];
    Writer name = writer_over(start, sizeof start);
    aria_write_name(layout, box->node, box, &name);
    return !name.length;
}

static bool is_picture_without_text(const Page *page, const Box *box) {
    return tree_html_tag(&page->tree, box->node) == NAME_img && aria_role(&page->tree, box->node) &&
           lacks_name(&page->layout, box);
}

static bool is_field_without_label(const Page *page, const Box *box) {
    return field_type(&page->tree, box->node) <= FIELD_SELECT && lacks_name(&page->layout, box);
}

static double lightness(Color color) {
    const double weights[] = {0.0722, 0.7152, 0.2126};
    double sum = 0.05;
    for (int channel = 0; channel < 3; channel++) {
        double level = (color >> 8 * channel & 255) / 255.0;
        sum += weights[channel] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return sum;
}

/* Only text on a plain colour is judged. Over a picture, or what may be one, it takes an eye. */
static bool has_low_contrast(const Page *page, const Box *text) {
    const Layout *layout = &page->layout;
    const Style *style = box_style(layout, text);
    if (text->kind != BOX_TEXT || slice_is_blank(box_text(text)) || style->color >> 24 != 255 ||
        style->text_shadows)
        return false;
    Color ground = 0;
    for (const Box *box = layout_box(layout, text->parent); box && !ground;
         box = layout_box(layout, box->parent)) {
        const Style *around = box_style(layout, box);
        ground = around->background_color;
        if (around->background.images || (ground ? ground >> 24 != 255 : around->position != POSITION_STATIC))
            return false;
    }
    double ratio = lightness(style->color) / lightness(ground ? ground : 0xFFFFFF),
           size = style->font_size.pixels / page->setup.zoom;
    bool is_large = size >= 24 || (size >= 18.6 && style->font_weight >= 700);
    return fmax(ratio, 1 / ratio) < (is_large ? 3 : 4.5);
}

/* A link in a line of text is excepted, and so is a control in the size that Placard gives it. */
static bool is_small_target(const Page *page, const Box *box) {
    const Link *link = layout_link(&page->layout, box->link);
    Rect place = area_snapped(box->area);
    bool is_control = field_type(&page->tree, box->node) != FIELD_NONE;
    int side = is_control ? int_max(place.width, place.height) : int_min(place.width, place.height);
    FieldType type = field_type(&page->tree, box->node);
    bool is_wide_text = place.width >= 4 * place.height && box->kind != BOX_PICTURE;
    return link && link->box == layout_box_id(&page->layout, box) && box->kind != BOX_INLINE && side > 1 &&
           !is_wide_text && type != FIELD_CHECKBOX && type != FIELD_RADIO &&
           (float)side < 24 * page->setup.zoom;
}

static const struct {
    bool (*applies)(const Page *page, const Box *box);
    const char *message;
} faults[] = {
    {is_picture_without_text,
     N_("this picture has no text for a visitor who cannot see it; give it an alt attribute")},
    {is_field_without_label, N_("this field has no label")},
    {has_low_contrast, N_("this text has too little contrast with its background")},
    {is_small_target, N_("this target is too small for a finger; make it 24 pixels or more")},
};

/* A frame's document is checked as a file of its own. */
static bool is_in_frame(const Tree *tree, NodeId node) {
    while (tree_node(tree, node)->parent)
        node = tree_node(tree, node)->parent;
    return node != NODE_ROOT;
}

void check_access(Page *page, const Diagnostics *diagnostics) {
    const Layout *layout = &page->layout;
    for (size_t kind = 0; kind < COUNT_OF(faults); kind++) {
        const Box *first = NULL;
        int count = 0;
        for (BoxId id = 1; id < layout->boxes.count && count < 100; id++) {
            const Box *box = layout_box(layout, id);
            bool is_seen = (box->kind == BOX_TEXT || !(box->flags & BOX_ANONYMOUS)) &&
                           !box_style(layout, box)->visibility;
            if (!is_seen || !faults[kind].applies(page, box) || is_in_frame(&page->tree, box->node))
                continue;
            first = first ? first : box;
            count++;
        }
        if (first)
            diagnostics_report(diagnostics, SEVERITY_REMARK, &page->tree.source,
                               tree_position(&page->tree, first->node), count > 1 ? "%s (+%d)" : "%s",
                               faults[kind].message, count - 1);
    }
}
