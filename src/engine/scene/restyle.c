#include "engine/scene/restyle.h"

typedef enum { BEFORE, NOW, MOMENTS } Moment;

typedef struct {
    StyleId at[MOMENTS];
} StylePair;

typedef struct {
    Layout *layout;
    Marks *marks;
    Arena memory;
    Map swaps;    /* from an element and one of its styles to what that becomes */
    Map elements; /* from an element that is restyled to its own style before */
    RestyleWork work;
} Restyling;

static uint64_t swap_key(NodeId element, StyleId style) {
    return hash_pair(element, style);
}

static void need(Restyling *restyling, RestyleWork work) {
    if (work > restyling->work)
        restyling->work = work;
}

/* Recursion is as deep as the tree. */
StyleId restyle_style_of(Cascade *cascade, NodeId node) {
    const Tree *tree = cascade->rules->tree;
    if (!tree_is_element(tree, node))
        return STYLE_INITIAL;
    StyleId parent = restyle_style_of(cascade, tree_node(tree, node)->parent);
    cascade_match(cascade, node);
    return cascade_compute(cascade, PSEUDO_NONE, parent);
}

/* The styles of an element and its pseudo-elements; 0 for those that have no rules. */
static void find_styles(Restyling *restyling, NodeId element, StylePair parent,
                        StylePair styles[PSEUDO_UNSHOWN]) {
    Cascade *cascade = restyling->layout->cascade;
    for (int moment = BEFORE; moment < MOMENTS; moment++) {
        restyling->marks->looks_back = moment == BEFORE;
        unsigned pseudos = cascade_match(cascade, element);
        StyleId own = styles[PSEUDO_NONE].at[moment] =
            cascade_compute(cascade, PSEUDO_NONE, parent.at[moment]);
        for (int pseudo = PSEUDO_BEFORE; pseudo < PSEUDO_UNSHOWN; pseudo++)
            styles[pseudo].at[moment] =
                pseudos >> pseudo & 1 ? cascade_compute(cascade, (Pseudo)pseudo, own) : 0;
    }
}

static RestyleWork work_for(Cascade *cascade, StylePair pair) {
    if (pair.at[BEFORE] == pair.at[NOW])
        return RESTYLE_PAINT;
    if (!pair.at[BEFORE] || !pair.at[NOW] ||
        (cascade->rules->device.moves && cascade_style(cascade, pair.at[NOW])->transition.durations) ||
        cascade_recolor(cascade, pair.at[BEFORE], pair.at[NOW]) != pair.at[NOW])
        return RESTYLE_LAYOUT;
    /* A box without a background may have no item to paint one with. */
    const Style *before = cascade_style(cascade, pair.at[BEFORE]),
                *now = cascade_style(cascade, pair.at[NOW]);
    bool has_same_items = style_has_background(before) == style_has_background(now) &&
                          !before->background.images == !now->background.images;
    return has_same_items ? RESTYLE_PAINT : RESTYLE_DISPLAY_LIST;
}

/* Whether its style went into more than its own boxes when those were made. */
static bool is_built_in(const Layout *layout, NodeId element, const StylePair styles[PSEUDO_UNSHOWN],
                        RestyleWork work) {
    const Node *node = tree_node(layout->tree, element);
    bool may_give_canvas =
        !tree_is_element(layout->tree, node->parent) || tree_html_tag(layout->tree, element) == NAME_body;
    return node->space == NAMESPACE_SVG || (may_give_canvas && work != RESTYLE_PAINT) ||
           cascade_style(layout->cascade, styles[PSEUDO_NONE].at[NOW])->display == DISPLAY_CONTENTS ||
           styles[PSEUDO_FIRST_LINE].at[NOW] || styles[PSEUDO_FIRST_LETTER].at[NOW];
}

static void plan_swap(Restyling *restyling, NodeId element, StylePair pair) {
    uint64_t key = swap_key(element, pair.at[BEFORE]);
    StyleId planned = map_get(&restyling->swaps, key);
    /* Two of its pseudo-elements may have looked alike, and no longer do. */
    if ((planned && planned != pair.at[NOW]) || !map_put(&restyling->swaps, key, pair.at[NOW]))
        need(restyling, RESTYLE_LAYOUT);
}

/* Goes down as far as the difference is inherited. */
static void compare(Restyling *restyling, NodeId element, StylePair parent) {
    Layout *layout = restyling->layout;
    StylePair styles[PSEUDO_UNSHOWN];
    RestyleWork work = RESTYLE_PAINT;
    bool differs = false;
    find_styles(restyling, element, parent, styles);
    StylePair own = styles[PSEUDO_NONE];
    if (cascade_style(layout->cascade, own.at[BEFORE])->display == DISPLAY_NONE &&
        cascade_style(layout->cascade, own.at[NOW])->display == DISPLAY_NONE)
        return;
    for (int pseudo = PSEUDO_NONE; pseudo < PSEUDO_UNSHOWN; pseudo++) {
        RestyleWork its = work_for(layout->cascade, styles[pseudo]);
        work = its > work ? its : work;
        differs |= styles[pseudo].at[BEFORE] != styles[pseudo].at[NOW];
    }
    if (!differs)
        return;
    need(restyling, is_built_in(layout, element, styles, work) ? RESTYLE_LAYOUT : work);
    for (int pseudo = PSEUDO_NONE; pseudo < PSEUDO_UNSHOWN; pseudo++)
        if (styles[pseudo].at[NOW])
            plan_swap(restyling, element, styles[pseudo]);
    if (!map_put(&restyling->elements, swap_key(element, 0), own.at[BEFORE]))
        need(restyling, RESTYLE_LAYOUT);
    marks_note_repaint(restyling->marks, element);
    for (NodeId child = tree_first_element(layout->tree, element); child && restyling->work != RESTYLE_LAYOUT;
         child = tree_next_element(layout->tree, child))
        compare(restyling, child, own);
}

static void compare_from_root(Restyling *restyling, NodeId element) {
    const Layout *layout = restyling->layout;
    StylePair parent;
    for (int moment = BEFORE; moment < MOMENTS; moment++) {
        restyling->marks->looks_back = moment == BEFORE;
        parent.at[moment] = restyle_style_of(layout->cascade, tree_node(layout->tree, element)->parent);
    }
    compare(restyling, element, parent);
}

static void follow_change(Restyling *restyling, NodeId element) {
    const Marks *marks = restyling->marks;
    /* Opening and unfolding add boxes whatever the styles say. */
    if (marks_has(marks, element, MARK_JUST_TOGGLED) && tree_html_tag(marks->tree, element) != NAME_input)
        need(restyling, RESTYLE_LAYOUT);
    if (marks_has(marks, element, MARK_ASKS_ITSELF) && restyling->work != RESTYLE_LAYOUT)
        compare_from_root(restyling, element);
    NodeRange askers = marks_askers(marks, element);
    for (NodeId id = askers.first; id && id <= askers.last && restyling->work != RESTYLE_LAYOUT; id++)
        if (marks_has(marks, id, MARK_ASKS_OTHERS))
            compare_from_root(restyling, id);
}

static bool is_on_first_line(const Layout *layout, const Box *box) {
    return box->first_fragment && layout_fragment(layout, box->first_fragment)->first_line_style;
}

static void swap_style(Restyling *restyling, Box *box) {
    const Layout *layout = restyling->layout;
    StyleId element_before = map_get(&restyling->elements, swap_key(box->node, 0));
    if (!element_before)
        return;
    /* A box that loses its background keeps its item, or nothing would say where to repaint. */
    tree_node(layout->tree, box->node)->flags |= NODE_REACTS;
    StyleId style = map_get(&restyling->swaps, swap_key(box->node, box->style));
    /* A list's marker and a table's wrapper have no style but what they inherit. */
    if (!style && box->flags & BOX_ANONYMOUS)
        style = cascade_reinherit(layout->cascade, box->style, element_before,
                                  map_get(&restyling->swaps, swap_key(box->node, element_before)));
    if (style && !is_on_first_line(layout, box))
        box->style = style;
    else
        need(restyling, RESTYLE_LAYOUT);
}

RestyleWork restyle_changed(Layout *layout) {
    Marks *marks = layout_marks(layout);
    Arena *scratch = layout->scratch;
    Ledger unrecorded = {0};
    size_t mark = scratch->used;
    Restyling restyling = {.layout = layout, .marks = marks};
    restyling.memory = arena_carve(scratch, arena_share(scratch, 50), "");
    restyling.memory.ledger = &unrecorded;
    restyling.swaps = restyling.elements = (Map){.arena = &restyling.memory};

    NodeRange changed = marks->changed;
    for (NodeId id = changed.first; id && id <= changed.last && restyling.work != RESTYLE_LAYOUT; id++)
        if (marks_has(marks, id, MARK_CHANGED))
            follow_change(&restyling, id);
    marks->looks_back = false;
    for (BoxId id = 1;
         id < layout->boxes.count && restyling.elements.count && restyling.work != RESTYLE_LAYOUT; id++)
        if (marks_has(marks, layout_box(layout, id)->node, MARK_REPAINT))
            swap_style(&restyling, layout_box(layout, id));
    arena_rewind(scratch, mark);
    marks_settle(marks);
    return restyling.work;
}

/* `parent` is the style that the box's parent would have in the new state. */
static void recolor(Layout *layout, Box *box, StyleId parent) {
    Cascade *cascade = layout->cascade;
    StyleId style = parent;
    if (box->flags & BOX_ANONYMOUS) {
        if (box->kind != BOX_TEXT && box->kind != BOX_BULLET)
            return;
    } else {
        cascade_match(cascade, box->node);
        style = cascade_compute(cascade, PSEUDO_NONE, parent);
    }
    if (!box_style(layout, box)->is_live)
        box->style = cascade_recolor(cascade, box->style, style);
    FOR_EACH_CHILD(layout, child, box)
        recolor(layout, child, box->flags & BOX_IS_FRAME ? STYLE_INITIAL : style);
}

/* A box larger than the screen is left out, or the start of every scroll would restyle it. */
BoxId restyle_press_scope(const Layout *layout, BoxId touched) {
    const Box *box = layout_box(layout, touched);
    const Link *link = box ? layout_link(layout, box->link) : NULL;
    BoxId scope = link ? link->box : 0;
    for (box = link ? layout_box(layout, link->box) : box; box && !box_is_document_root(layout, box);
         box = layout_box(layout, box->parent))
        if (!(box->flags & BOX_ANONYMOUS) && tree_node(layout->tree, box->node)->flags & NODE_REACTS &&
            length_floor(box->area.height) <= layout->viewport.height)
            scope = layout_box_id(layout, box);
    return scope;
}

void restyle_pressed(Layout *layout, BoxId touched, bool pressed) {
    Box *scope = layout_box(layout, restyle_press_scope(layout, touched));
    if (!scope)
        return;
    layout->cascade->matcher.pressed = pressed ? layout_box(layout, touched)->node : 0;
    recolor(layout, scope, scope->parent ? layout_box(layout, scope->parent)->style : STYLE_INITIAL);
    layout->cascade->matcher.pressed = 0;
}

bool restyle_press_reshapes(const Layout *layout, NodeId touched) {
    while (touched && !(tree_node(layout->tree, touched)->flags & NODE_RESHAPES))
        touched = tree_node(layout->tree, touched)->parent;
    return touched && layout->boxes.count <= LIMIT_RESHAPED_BOXES && !layout->is_partial;
}
