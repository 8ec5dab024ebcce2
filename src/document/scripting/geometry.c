#include "document/scripting/geometry.h"

#include "engine/scene/hit_test.h"
#include "engine/scene/layout_dump.h"

/* Where an answer's numbers start. */
enum {
    HAS_BOX,
    RECT,
    OFFSET_PARENT = RECT + 4,
    OFFSET,
    CLIENT = OFFSET + 4,
    SCROLL = CLIENT + 4,
    PADDING = SCROLL + 4,
    MARGIN = PADDING + 4
};

/* All but the bounding rectangle is as it would be without transforms. */
static Area plain_area(const Layout *layout, const Box *box) {
    return layout->plain_areas ? layout->plain_areas[layout_box_id(layout, box)] : box->area;
}

static void put_area(double *numbers, Area area, double zoom) {
    const Length sides[] = {area.x, area.y, area.width, area.height};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        numbers[i] = length_to_pixels(sides[i]) / zoom;
}

static bool is_body(const Layout *layout, const Box *box) {
    return tree_html_tag(layout->tree, box->node) == NAME_body;
}

static const Box *offset_parent(const Layout *layout, const Box *box) {
    bool is_static = !box_is_positioned(layout, box);
    if (box_style(layout, box)->position == POSITION_FIXED || is_body(layout, box))
        return NULL;
    while ((box = layout_box(layout, box->parent))) {
        Name tag = tree_html_tag(layout->tree, box->node);
        bool is_of_table = tag == NAME_td || tag == NAME_th || tag == NAME_table;
        bool holds = box_is_positioned(layout, box) || style_is_transformed(box_style(layout, box));
        if (!(box->flags & BOX_ANONYMOUS) && (holds || tag == NAME_body || (is_static && is_of_table)))
            break;
    }
    return box;
}

static Area offset_area(const Layout *layout, const Box *box, const Box *parent) {
    Area area = plain_area(layout, box);
    if (!parent || (is_body(layout, parent) && !box_is_positioned(layout, parent)))
        return area;
    Area outer = plain_area(layout, parent);
    area.x -= outer.x + box_style(layout, parent)->border_width[SIDE_LEFT];
    area.y -= outer.y + box_style(layout, parent)->border_width[SIDE_TOP];
    return area;
}

static const Box *box_after(const Layout *layout, const Box *box, const Box *scope) {
    while (box != scope && !box->next)
        box = layout_box(layout, box->parent);
    return box == scope ? NULL : layout_box(layout, box->next);
}

/* The padding box, grown to the right and downwards by what sticks out of it. */
static Area overflow_area(const Layout *layout, const Box *scope) {
    Area area = box_padding_area(scope);
    bool is_padded = scope->flags & BOX_CLIPS;
    for (const Box *box = box_following(layout, scope, scope); box;) {
        Length right = box->area.x + box->area.width, bottom = box->area.y + box->area.height;
        if (is_padded && box_is_in_flow(box) && box->parent == layout_box_id(layout, scope))
            bottom += scope->metrics->padding[SIDE_BOTTOM] +
                      (box_has_metrics(box) ? box->metrics->margin[SIDE_BOTTOM] : 0);
        if (box->area.width || box->area.height) {
            area.width = int_max(area.width, right - area.x);
            area.height = int_max(area.height, bottom - area.y);
        }
        box = box->flags & BOX_CLIPS ? box_after(layout, box, scope) : box_following(layout, box, scope);
    }
    return area;
}

PlaneId geometry_scroller(Mirror *mirror, NodeId element) {
    const Box *box = mirror_box(mirror, element);
    const Pool *planes = &mirror->page->list.planes;
    PlaneId id = box && box_has_metrics(box) ? box->metrics->inner_plane : 0;
    const Plane *plane = id && id < planes->count ? plane_at(planes, id) : NULL;
    return plane && plane->kind == PLANE_SCROLLER && layout_box(&mirror->page->layout, plane->box) == box ? id
                                                                                                          : 0;
}

static void put_inside(Mirror *mirror, const Box *box, bool wants_overflow, double *numbers) {
    const Page *page = mirror->page;
    Area plain = plain_area(&page->layout, box), inside = box_padding_area(box);
    double zoom = page->setup.zoom;
    /* Its edges and its content have been scaled with it. */
    double scale = zoom * (plain.width && box->area.width ? (double)box->area.width / plain.width : 1);
    put_area(numbers + CLIENT,
             (Area){inside.x - box->area.x, inside.y - box->area.y, inside.width, inside.height}, scale);
    put_area(numbers + SCROLL, wants_overflow ? overflow_area(&page->layout, box) : inside, scale);
    PlaneId scroller = geometry_scroller(mirror, box->node);
    Point scroll = scroller ? plane_at(&page->list.planes, scroller)->scroll : (Point){0};
    numbers[SCROLL] = scroll.x / zoom;
    numbers[SCROLL + 1] = scroll.y / zoom;
    for (int side = 0; side < SIDE_COUNT; side++) {
        numbers[PADDING + side] = length_to_pixels(box->metrics->padding[side]) / scale;
        numbers[MARGIN + side] = length_to_pixels(box->metrics->margin[side]) / zoom;
    }
}

Message geometry_of(Mirror *mirror, NodeId element, Point scroll, bool wants_overflow) {
    const Page *page = mirror->page;
    const Layout *layout = &page->layout;
    double zoom = page->setup.zoom;
    Message answer = {.kind = MESSAGE_ANSWER};
    double *numbers = answer.numbers;
    if (element == NODE_ROOT) {
        const double sizes[] = {scroll.x, scroll.y, page->list.size.width, page->list.size.height};
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            numbers[SCROLL + i] = sizes[i] / zoom;
    }
    const Box *box = page->list.planes.count ? mirror_box(mirror, element) : NULL;
    if (!box)
        return answer;
    Point offset = display_plane_view(&page->list, plane_of_box(layout, box), scroll).offset;
    const Box *parent = offset_parent(layout, box);
    numbers[HAS_BOX] = true;
    put_area(numbers + RECT, layout_seen_area(layout, box), zoom);
    numbers[RECT] += (offset.x - scroll.x) / zoom;
    numbers[RECT + 1] += (offset.y - scroll.y) / zoom;
    numbers[OFFSET_PARENT] = parent ? mirror_number(mirror, parent->node) : 0;
    put_area(numbers + OFFSET, offset_area(layout, box, parent), zoom);
    if (box_has_metrics(box))
        put_inside(mirror, box, wants_overflow, numbers);
    return answer;
}

/* A drawing is one picture, whose shapes are its hotspots. */
static NodeId shape_at(const Page *page, const Box *drawing, Point point, Point scroll) {
    const Link *link = layout_link(&page->layout, hit_test(&page->list, point, scroll, 0));
    return link && link->hotspot && link->box == layout_box_id(&page->layout, drawing) ? link->node
                                                                                       : drawing->node;
}

NodeId geometry_element_at(const Page *page, Point point, Point scroll) {
    const Item *item = hit_test_item(&page->list, point, scroll);
    const Box *box = item && item->kind != ITEM_CANVAS ? layout_box(&page->layout, item->box) : NULL;
    if (!box)
        return tree_first_element(&page->tree, NODE_ROOT);
    NodeId node = box->kind == BOX_PICTURE ? shape_at(page, box, point, scroll) : box->node;
    return tree_is_element(&page->tree, node) ? node : tree_node(&page->tree, node)->parent;
}

static bool is_faded_out(const DisplayList *list, const Item *item) {
    for (EffectId id = item->effect; id; id = display_effect(list, id)->parent) {
        const Style *style = box_style(list->layout, layout_box(list->layout, display_effect(list, id)->box));
        if (!style->opacity && !style->is_live)
            return true;
    }
    return false;
}

size_t geometry_visible_amount(const Page *page) {
    enum { PICTURE_WORTH = 100 };
    size_t amount = 0;
    for (uint32_t i = 0; i < page->list.items.count; i++) {
        const Item *item = display_item(&page->list, i);
        const Box *box = layout_box(&page->layout, item->box);
        if (!box || is_faded_out(&page->list, item))
            continue;
        bool is_canvas = tree_html_tag(&page->tree, box->node) == NAME_canvas;
        if (item->kind == ITEM_TEXT)
            amount += layout_fragment(&page->layout, item->detail)->length;
        else if (item->kind == ITEM_PICTURE &&
                 (!is_canvas || canvases_find(page->scripts.canvases, box->node)))
            amount += PICTURE_WORTH;
    }
    return amount;
}
