#include "document/access/stops.h"

#include "engine/style/states.h"

typedef struct {
    const Layout *layout;
    Stop *stops;
    size_t count, most;
    bool is_in_text; /* the last stop is text that may go on */
    bool has_dialog;
} Walk;

static void add(Walk *walk, const Box *box, LinkId link) {
    const Layout *layout = walk->layout;
    NodeId node = link ? layout_link(layout, link)->node : box->node;
    BoxId id = layout_box_id(layout, box);
    walk->is_in_text = false;
    if (walk->count == walk->most || (walk->has_dialog && state_is_behind_dialog(layout_marks(layout), node)))
        return;
    walk->is_in_text = box->kind == BOX_TEXT;
    walk->stops[walk->count++] = (Stop){id, walk->is_in_text ? id : 0, link, node};
}

static bool holds_document(const Box *box) {
    return box->kind == BOX_PICTURE &&
           (box->metrics->picture.natural.is_tiled || box->metrics->picture.natural.is_zone);
}

bool stop_is_document(const Layout *layout, const Stop *stop) {
    return !stop->link && holds_document(layout_box(layout, stop->box));
}

static bool has_name(const Layout *layout, const Box *box) {
    char start[8];
    Writer name = writer_over(start, sizeof start);
    aria_write_name(layout, box->node, box, &name);
    return name.length;
}

/* A label is read with its control. It takes the focus only for one that is hidden behind it. */
static LinkId own_link(const Layout *layout, const Box *box) {
    const Link *link = layout_link(layout, box->link);
    NodeId control = aria_labelled_control(layout->tree, box->node);
    bool is_label =
        tree_html_tag(layout->tree, box->node) == NAME_label && (!control || aria_box_of(layout, control));
    return link && link->box == layout_box_id(layout, box) && !link->hotspot && !is_label ? box->link : 0;
}

/* Recursion is as deep as the box tree. `is_said` holds inside a heading or a label, whose words have their
 * turn with it. */
static void visit(Walk *walk, const Box *box, bool is_said) {
    const Layout *layout = walk->layout;
    const Tree *tree = layout->tree;
    bool is_seen = !box_style(layout, box)->visibility,
         is_own = is_seen && !(box->flags & BOX_ANONYMOUS) && box->kind != BOX_TEXT;
    const AriaRole *role = is_own ? aria_role(tree, box->node) : NULL;
    LinkId link = is_own ? own_link(layout, box) : 0;
    if (aria_hides(layout, box))
        return;
    if (box->kind == BOX_TEXT && is_seen && !is_said) {
        if (walk->is_in_text)
            walk->stops[walk->count - 1].last_text = layout_box_id(layout, box);
        else if (!slice_is_blank(box_text(box)))
            add(walk, box, 0);
    }
    bool is_heading = aria_role_is(role, "heading"), is_picture = aria_role_is(role, "img");
    /* A mere container may have a tabindex, so that keys can scroll it. */
    bool is_whole = role ? !is_heading
                         : link && (layout_link(layout, link)->kind != LINK_CONTROL ||
                                    tree_html_tag(tree, box->node) == NAME_label);
    bool is_mute = (is_picture || is_heading) && !link && (is_said || !has_name(layout, box));
    if (holds_document(box) || link || (role && !is_mute))
        add(walk, box, link);
    for (LinkId id = box->kind == BOX_PICTURE ? box->metrics->picture.first_hotspot : 0; id;
         id = layout_link(layout, id)->hotspot->next)
        if (layout_link(layout, id)->href.length)
            add(walk, box, id);
    walk->is_in_text &= box->kind < BOX_BLOCK;
    if (!is_whole)
        FOR_EACH_CHILD(layout, child, box)
            visit(walk, child, is_said || is_heading || (is_own && aria_labelled_control(tree, box->node)));
    walk->is_in_text &= box->kind < BOX_BLOCK;
}

size_t stops_find(const Layout *layout, Stop *stops, size_t most) {
    Walk walk = {layout, stops, .most = most};
    for (NodeId id = 1; id < layout->tree->nodes.count && !walk.has_dialog; id++)
        walk.has_dialog =
            marks_is_toggled(layout_marks(layout), id) && state_is_modal(layout_marks(layout), id);
    if (layout->root)
        visit(&walk, layout_box(layout, layout->root), false);
    return walk.count;
}
