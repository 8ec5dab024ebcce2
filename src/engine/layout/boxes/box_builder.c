/* One walk down the tree. An element's style is computed, its box made, and its content added: children,
 * or whatever replaces them. */
#include "engine/layout/boxes/box_builder.h"

#include "engine/style/states.h"

static void add_children(BoxBuilder *builder, Box *box, NodeId element, StyleId style, ListCounter *counter);

static void make_link(BoxBuilder *builder, Box *box, LinkKind kind, NodeId element, Slice href) {
    LinkId link = box_add_link(builder, (Link){.kind = kind,
                                               .node = element,
                                               .box = layout_box_id(builder->layout, box) & BOX_ID_BITS,
                                               .href = href});
    if (link)
        box->link = link;
}

NodeId box_find_id(BoxBuilder *builder, Slice id) {
    const Tree *tree = builder->layout->tree;
    for (NodeId node = NODE_ROOT; node && builder->indexes_ids && !builder->has_indexed_ids;
         node = tree_following(tree, node, NODE_ROOT)) {
        Slice own = tree_attribute(tree, node, NAME_id);
        if (own.length && !map_get(&builder->ids, slice_hash(own)))
            map_put(&builder->ids, slice_hash(own), node);
    }
    builder->has_indexed_ids = builder->indexes_ids;
    return map_get(&builder->ids, slice_hash(id));
}

/* The picture or table that a stream sheet's hotspot or caption belongs to. */
static Box *find_host(Layout *layout, Box *box, bool may_be_table) {
    enum { MOST_LEADING_BOXES = 4 }; /* a marker, generated text or a moved caption may precede the picture */
    for (; box; box = layout_box(layout, box->parent)) {
        if (may_be_table && box->kind == BOX_TABLE)
            return box;
        if (!box_style(layout, box)->picture.url)
            continue;
        Box *child = layout_box(layout, box->first_child);
        for (int i = 0; child && i < MOST_LEADING_BOXES; i++, child = layout_box(layout, child->next))
            if (child->kind == BOX_PICTURE)
                return child;
    }
    return NULL;
}

/* In SML, the element around a fileref is the link. */
static void add_fileref(BoxBuilder *builder, Box *around, NodeId element) {
    Layout *layout = builder->layout;
    if (!around || (around->link && layout_link(layout, around->link)->node == around->node))
        return;
    LinkId outer = around->link;
    make_link(builder, around, LINK_URL, around->node, slice_trim(tree_text_content(layout->tree, element)));
    for (Box *box = around; (box = box_following(layout, box, around));)
        if (box->link == outer)
            box->link = around->link;
}

static void add_links(BoxBuilder *builder, Box *box, NodeId element) {
    Layout *layout = builder->layout;
    const Style *style = box_style(layout, box);
    const Names *names = &layout->tree->names;
    Slice href = style->anchor ? names_text(names, style->anchor)
                 : tree_html_tag(layout->tree, element) == NAME_a
                     ? tree_attribute(layout->tree, element, NAME_href)
                     : (Slice){0};
    if (href.data && !style->anchor_shape)
        make_link(builder, box, LINK_URL, element, href);
    else if ((!box->link || layout_link(layout, box->link)->kind != LINK_URL) &&
             state_is_touchable(layout->tree, element))
        make_link(builder, box, LINK_CONTROL, element, SLICE("#"));
}

/* The stream sheet's `inline`, and its hotspots. */
static void add_styled_picture(BoxBuilder *builder, Box *box) {
    Layout *layout = builder->layout;
    const Style *style = box_style(layout, box);
    const Names *names = &layout->tree->names;
    if (style->picture.url)
        box_add_picture(builder, box, style->picture, names_text(names, style->picture_style));
    Box *picture = style->anchor && style->anchor_shape ? find_host(layout, box, false) : NULL;
    if (picture)
        box_add_hotspot(
            builder, picture, (Link){.node = box->node, .href = names_text(names, style->anchor)},
            (Hotspot){names_text(names, style->anchor_shape), names_text(names, style->anchor_coords), 0});
}

/* SML's picture: the element's text names the file, and is shown instead if that cannot be. */
static void add_named_picture(BoxBuilder *builder, Box *box) {
    Layout *layout = builder->layout;
    Slice name = slice_trim(tree_text_content(layout->tree, box->node));
    Reference source = {names_intern(&layout->tree->names, name),
                        rules_frame(layout->cascade->rules, box->node)->url};
    if (!box_add_picture(builder, box, source, SLICE("max-width:100%")))
        box_add_text(builder, box, name, box->style);
}

/* An empty block, whose margin is the paragraph break of an element that otherwise runs in. */
static void add_paragraph_break(BoxBuilder *builder, Box *parent, StyleId style, Slice declarations) {
    Box *gap = box_add(builder, parent, BOX_BLOCK, parent->node,
                       cascade_anonymous(builder->layout->cascade, style, declarations));
    if (!gap)
        return;
    gap->flags |= BOX_ANONYMOUS;
    box_text_leave(builder, gap, builder->text);
}

/* Returns the box that takes the element's content: a caption beside its host, or just `box`. */
static Box *add_legend(BoxBuilder *builder, Box *box) {
    static const char *const declarations[] = {[LEGEND_TOP] = "display:block",
                                               [LEGEND_BOTTOM] = "display:block",
                                               [LEGEND_LEFT] = "float:left;max-width:40%;margin-right:0.5em",
                                               [LEGEND_RIGHT] =
                                                   "float:right;max-width:40%;margin-left:0.5em"};
    Layout *layout = builder->layout;
    uint8_t side = box_style(layout, box)->legend;
    Box *host = side && box->kind != BOX_CAPTION ? find_host(layout, box, true) : NULL;
    if (!host || host == box || !host->parent)
        return box;
    Box *legend = box_add_anonymous(builder, box, BOX_BLOCK, slice_of(declarations[side]));
    if (legend && side != LEGEND_BOTTOM)
        box_move_before(layout, legend, host);
    return legend ? legend : box;
}

/* Returns whether the element's content shows. */
static bool add_fold_button(BoxBuilder *builder, Box *box) {
    Layout *layout = builder->layout;
    bool is_open = marks_is_toggled(layout_marks(layout), box->node);
    Box *button = box_add_anonymous(
        builder, box, BOX_BLOCK,
        SLICE(
            "display:inline-block;min-width:2em;margin-right:0.3em;border:1px solid;border-radius:0.4em;font:bold 1em/1.4 sans-serif;text-align:center;text-indent:0;"
            "-placard-paragraph-indent:0"));
    if (!button)
        return false;
    make_link(builder, button, LINK_FOLD, box->node, SLICE("#"));
    TextState before = box_text_enter(builder, button);
    box_add_text(builder, button, is_open ? SLICE("\u2212") : SLICE("+"), button->style);
    box_text_leave(builder, button, before);
    return is_open;
}

static void add_element(BoxBuilder *builder, Box *parent, NodeId element, StyleId parent_style,
                        ListCounter *counter);

/* It stays empty until its size is known, and the page has read its document for that size. */
static void add_frame_content(BoxBuilder *builder, Box *box) {
    const RuleTable *rules = builder->layout->cascade->rules;
    builder->layout->has_frames = true;
    box->flags = (uint16_t)((box->flags & ~BOX_HAS_ITEMS) | BOX_IS_FRAME | BOX_IS_ROOT | BOX_CLIPS);
    for (const Frame *frame = rules->frames + 1; frame < rules->frames + rules->frame_count; frame++) {
        NodeId root = frame->owner == box->node && frame->document
                          ? tree_first_element(rules->tree, frame->document)
                          : 0;
        if (root)
            add_element(builder, box, root, STYLE_INITIAL, &(ListCounter){1, 1});
    }
}

static void find_legend(Layout *layout, Box *fieldset) {
    Box *first = layout_box(layout, fieldset->first_child);
    fieldset->flags |= BOX_IS_ROOT;
    if (!first || first->kind != BOX_BLOCK || !box_is_flow_block(first) ||
        tree_html_tag(layout->tree, first->node) != NAME_legend || fieldset->flags & BOX_HAS_ITEMS)
        return;
    first->flags |= BOX_IS_ROOT;
    fieldset->metrics->legend = fieldset->first_child;
}

static void add_content(BoxBuilder *builder, Box *box, NodeId element, unsigned pseudos,
                        ListCounter *counter) {
    Layout *layout = builder->layout;
    const Style *style = box_style(layout, box);
    const Names *names = &layout->tree->names;
    bool holds_lines = box_holds_lines(box);
    if (holds_lines && pseudos >> PSEUDO_FIRST_LINE & 1)
        box->metrics->first_line_style =
            cascade_compute(layout->cascade, PSEUDO_FIRST_LINE, box->style) & 0xFFFFFFF;
    if (style->display == DISPLAY_LIST_ITEM)
        box_add_marker(builder, box, box_count_item(builder, element, counter), pseudos >> PSEUDO_MARKER & 1);
    size_t outer_counters = builder->first_sibling_counter;
    builder->first_sibling_counter = builder->counter_count;
    if (holds_lines && pseudos >> PSEUDO_FIRST_LETTER & 1 && !(box->flags & BOX_HAS_ITEMS))
        builder->text.first_letter_of = element;

    if (!style->minimized || add_fold_button(builder, box)) {
        if (pseudos >> PSEUDO_BEFORE & 1)
            box_add_generated(builder, box, element, PSEUDO_BEFORE);
        if (style->widget && pseudos >> PSEUDO_PLACEHOLDER & 1)
            box_add_generated(builder, box, element, PSEUDO_PLACEHOLDER);
        if (style->widget >= WIDGET_SLIDER && !style->appearance)
            box_add_level(builder, box);
        if (style->picture.url || style->anchor_shape)
            add_styled_picture(builder, box);
        Box *holder = add_legend(builder, box);
        TextState before = holder == box ? builder->text : box_text_enter(builder, holder);
        if (style->text_before && !style->hides_text)
            box_add_text(builder, holder, names_text(names, style->text_before), box->style);
        if (style->role == ROLE_PICTURE)
            add_named_picture(builder, box);
        else
            add_children(builder, holder, element, box->style, counter);
        if (style->text_after && !style->hides_text)
            box_add_text(builder, holder, names_text(names, style->text_after), box->style);
        if (holder != box)
            box_text_leave(builder, holder, before);
        if (pseudos >> PSEUDO_AFTER & 1)
            box_add_generated(builder, box, element, PSEUDO_AFTER);
    }

    builder->counter_count = builder->first_sibling_counter;
    builder->first_sibling_counter = outer_counters;
    if (box->kind == BOX_TABLE)
        box_order_row_groups(layout, box);
    if (box->flags & BOX_HAS_ITEMS)
        box_order_items(layout, box);
    if (box->kind == BOX_BLOCK && tree_html_tag(layout->tree, element) == NAME_fieldset)
        find_legend(layout, box);
}

/* The root's background and overflow belong to the whole page, and so do the body's in HTML. */
static void mark_page_box(Layout *layout, Box *box) {
    Box *root = box_is_document_root(layout, box) ? box : layout_box(layout, box->parent);
    if (box_turn(root) == TURN_INNER)
        root = layout_box(layout, root->parent);
    if (!box_is_document_root(layout, root))
        return;
    const Style *style = box_style(layout, box);
    if (!(root->flags & BOX_GIVES_CANVAS) && style_has_background(style))
        box->flags |= BOX_GIVES_CANVAS;
    if (box != root && style_clips(box_style(layout, root)))
        return;
    if (box != root && box->flags == (box->flags & (BOX_CLIPS | BOX_IS_ROOT | BOX_GIVES_CANVAS)) &&
        style->display == DISPLAY_BLOCK && !(root->flags & BOX_HAS_ITEMS))
        box->flags &= (uint16_t)~BOX_IS_ROOT;
    box->flags = (uint16_t)((box->flags & ~BOX_CLIPS) | (box == root ? BOX_IS_ROOT : 0));
}

/* The body's lines run the same way as the whole page's (CSS Writing Modes 4, 8). */
static StyleId with_mode_of_body(Layout *layout, NodeId root, StyleId id) {
    Cascade *cascade = layout->cascade;
    NodeId body = tree_first_element(layout->tree, root);
    while (body && tree_html_tag(layout->tree, body) != NAME_body)
        body = tree_next_element(layout->tree, body);
    if (!body)
        return id;
    Style style;
    memcpy(&style, cascade_style(cascade, id), sizeof style);
    ancestor_filter_update(&cascade->filter, layout->tree, root, 1);
    cascade_match(cascade, body);
    style.writing_mode = cascade_style(cascade, cascade_compute(cascade, PSEUDO_NONE, id))->writing_mode;
    ancestor_filter_update(&cascade->filter, layout->tree, root, -1);
    cascade_match(cascade, root);
    return cascade_share(cascade, &style);
}

static BoxKind kind_of_element(Layout *layout, const Box *parent, Name tag, const Style *style) {
    if (tag == NAME_br && !style->flow_break)
        return BOX_LINE_BREAK;
    bool is_table_legend = (style->legend == LEGEND_TOP || style->legend == LEGEND_BOTTOM) && parent &&
                           parent->kind == BOX_TABLE;
    BoxKind kind = is_table_legend ? BOX_CAPTION : box_kind_for(style);
    return tag == NAME_iframe || tag == NAME_frame || (kind == BOX_INLINE && !layout->root) ? BOX_BLOCK
                                                                                            : kind;
}

static void add_element(BoxBuilder *builder, Box *parent, NodeId element, StyleId parent_style,
                        ListCounter *counter) {
    Layout *layout = builder->layout;
    unsigned pseudos = cascade_match(layout->cascade, element);
    StyleId id = cascade_compute(layout->cascade, PSEUDO_NONE, parent_style);
    if (!parent)
        id = with_mode_of_body(layout, element, id);
    const Style *style = cascade_style(layout->cascade, id);
    const Node *node = tree_node(layout->tree, element);
    Name tag = tree_html_tag(layout->tree, element);
    BoxKind kind = kind_of_element(layout, parent, tag, style);
    if (style->role == ROLE_FILEREF)
        add_fileref(builder, parent, element);
    if (style->display == DISPLAY_NONE || style->role == ROLE_FILEREF)
        return;
    if (parent && (parent->kind == BOX_COLUMN || (parent->kind == BOX_COLUMN_GROUP && kind != BOX_COLUMN)))
        return;
    if (style->is_stacking_context && (style_has_effects(style) || style->backdrop_filter))
        id = box_follow_references(builder, element, id);
    if (style->counter_resets || style->counter_increments || style->counter_sets)
        box_change_counters(builder, style);
    if (style->display == DISPLAY_CONTENTS && parent) {
        add_children(builder, parent, element, id, counter);
        return;
    }
    bool is_picture = (tag == NAME_canvas && layout->tree->is_scripted) || tag == NAME_img ||
                      tag == NAME_object || tag == NAME_embed || node->space == NAMESPACE_SVG;
    if (is_picture && box_embeds_document(layout, element)) {
        is_picture = false;
        tag = NAME_iframe;
        kind = BOX_BLOCK;
        id = box_style_for_document(layout, style);
    }
    Box *box =
        is_picture && !style->picture.url ? box_add_picture_element(builder, parent, element, id) : NULL;
    if (tag == NAME_video || tag == NAME_audio)
        box = box_add_recording(builder, parent, element, id);
    if (box) {
        add_links(builder, box, element);
        return;
    }
    /* A caption at a table's side leaves the table, so nothing is left to take a cell. */
    if (style->legend >= LEGEND_LEFT && parent && parent->kind == BOX_TABLE && parent->parent)
        kind = BOX_COLUMN_GROUP;
    if (kind == BOX_INLINE && style->flow_break == BREAK_BEFORE)
        add_paragraph_break(builder, parent, id, SLICE("display:block;margin-top:inherit;clear:inherit"));
    if (style->display == DISPLAY_RUBY_TEXT && parent)
        parent = box_pair_for_ruby(builder, parent);
    box = box_add(builder, parent, kind, element, id);
    if (!box)
        return;
    if (kind == BOX_CAPTION)
        box->flags = BOX_IS_ROOT;
    if (!tree_is_element(layout->tree, node->parent) || tag == NAME_body)
        mark_page_box(layout, box);
    add_links(builder, box, element);
    TextState before = box_text_enter(builder, box);
    if (tag == NAME_iframe || tag == NAME_frame)
        add_frame_content(builder, box);
    else if (kind != BOX_LINE_BREAK)
        add_content(builder, style->writing_mode || layout->has_turns ? box_turn_content(builder, box) : box,
                    element, pseudos, counter);
    box_text_leave(builder, box, before);
    if (kind == BOX_INLINE && style->flow_break == BREAK_AFTER)
        add_paragraph_break(builder, parent, id, SLICE("display:block;margin-bottom:inherit"));
    builder->text.unindented |= style->suppresses_indent;
}

static bool stands_aside(Layout *layout, NodeId element, StyleId parent_style) {
    cascade_match(layout->cascade, element);
    const Style *style =
        cascade_style(layout->cascade, cascade_compute(layout->cascade, PSEUDO_NONE, parent_style));
    return style->floating || style->position == POSITION_ABSOLUTE || style->position == POSITION_FIXED;
}

/* A sidebar, or a table's second column, may come at the end of a long source and still be on the first
 * screen. So of the last few children, from `first` on, the start of each that does not simply follow below
 * is built too. */
static void add_late_children(BoxBuilder *builder, Box *box, NodeId first, StyleId style,
                              ListCounter *counter) {
    enum { MOST_LOOKED_AT = 10, MOST_ADDED = 8 };
    const Tree *tree = builder->layout->tree;
    uint32_t limit = builder->source_limit;
    NodeId id = tree_node(tree, tree_node(tree, first)->parent)->last_child;
    for (int count = 1; id != first && count < MOST_LOOKED_AT; count++)
        id = tree_node(tree, id)->previous;
    bool lies_across = id == first && (box->kind == BOX_ROW || box->flags & BOX_HAS_ITEMS);
    for (; id && !builder->stopped && builder->late_count < MOST_ADDED; id = tree_node(tree, id)->next) {
        if (!tree_is_element(tree, id) || (!lies_across && !stands_aside(builder->layout, id, style)))
            continue;
        builder->late_count++;
        builder->source_limit = tree_node(tree, id)->source_offset + builder->allowance;
        add_element(builder, box, id, style, counter);
    }
    builder->source_limit = limit;
}

/* Recursion is as deep as the tree, which its builder limits. */
static void add_children(BoxBuilder *builder, Box *box, NodeId element, StyleId style, ListCounter *counter) {
    Layout *layout = builder->layout;
    const Tree *tree = layout->tree;
    Name tag = tree_html_tag(tree, element);
    ListCounter own_counter;
    if (tag == NAME_ol || tag == NAME_ul || !tree->is_html) {
        own_counter = box_list_counter(tree, element);
        counter = &own_counter;
    }
    bool shows_text = !cascade_style(layout->cascade, style)->hides_text && box->kind != BOX_COLUMN &&
                      box->kind != BOX_COLUMN_GROUP,
         is_in_filter = false;
    bool is_closed = tag == NAME_details && !state_is_open(layout_marks(layout), element);
    for (NodeId id = is_closed ? state_summary_of(tree, element) : tree_node(tree, element)->first_child;
         id && !builder->stopped; id = is_closed ? 0 : tree_node(tree, id)->next) {
        const Node *node = tree_node(tree, id);
        bool is_late = node->source_offset > builder->source_limit;
        if (!is_in_filter && (is_late || node->kind == NODE_ELEMENT)) {
            ancestor_filter_update(&layout->cascade->filter, tree, element, 1);
            is_in_filter = true;
        }
        if (is_late) {
            layout->is_partial = true;
            layout->cut = layout->cut ? layout->cut : layout_box_id(layout, box);
            if (!is_closed)
                add_late_children(builder, box, id, style, counter);
            break;
        }
        if (node->kind == NODE_TEXT && shows_text) {
            Slice text = slice_head(node_text(node), builder->source_limit - node->source_offset);
            layout->is_partial |= text.length < node->text_length;
            box_add_text(builder, box, text, style);
        } else if (node->kind == NODE_ELEMENT) {
            add_element(builder, box, id, style, counter);
        }
    }
    if (is_in_filter)
        ancestor_filter_update(&layout->cascade->filter, tree, element, -1);
}

void box_add_children(BoxBuilder *builder, Box *box, NodeId element) {
    add_children(builder, box, element, box->style, &(ListCounter){1, 1});
}

void box_builder_run(Layout *layout, uint32_t source_limit) {
    BoxBuilder builder = {.layout = layout,
                          .source_limit = source_limit,
                          .allowance = source_limit,
                          .maps = {.arena = &layout->text},
                          .ids = {.arena = &layout->text}};
    NodeId root = tree_first_element(layout->tree, NODE_ROOT);
    layout->clip_paths = (Map){.arena = &layout->text};
    layout->cascade->uses_filter = true;
    if (root)
        add_element(&builder, NULL, root, STYLE_INITIAL, &(ListCounter){1, 1});
    layout->cascade->uses_filter = false;
}
