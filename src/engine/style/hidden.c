#include "engine/style/hidden.h"

/* What is inside these only stands in for them, in a browser that lacks them. */
static bool is_replaced(Name tag) {
    return tag == NAME_video || tag == NAME_audio || tag == NAME_iframe;
}

/* Recursion is as deep as the tree, which its builder limits. */
static void mark_seen(Cascade *cascade, NodeId element, StyleId parent, bool *is_seen) {
    const Tree *tree = cascade->rules->tree;
    cascade_match(cascade, element);
    StyleId id = cascade_compute(cascade, PSEUDO_NONE, parent);
    const Style *style = cascade_style(cascade, id);
    if (style->display == DISPLAY_NONE || style->role == ROLE_FILEREF ||
        is_replaced(tree_html_tag(tree, element)))
        return;
    ancestor_filter_update(&cascade->filter, tree, element, 1);
    for (NodeId child = tree_node(tree, element)->first_child; child; child = tree_node(tree, child)->next) {
        if (tree_is_element(tree, child))
            mark_seen(cascade, child, id, is_seen);
        else
            is_seen[child] = !style->visibility && !style->hides_text;
    }
    ancestor_filter_update(&cascade->filter, tree, element, -1);
}

HiddenText hidden_text_find(Cascade *cascade, Arena *memory) {
    static const uint32_t everything[] = {0};
    const Tree *tree = cascade->rules->tree;
    bool *is_seen = ARENA_TAKE(memory, bool, tree->nodes.count);
    uint32_t *edges = ARENA_TAKE(memory, uint32_t, tree->nodes.count);
    NodeId root = tree_first_element(tree, NODE_ROOT);
    if (!is_seen || !edges || !root)
        return (HiddenText){everything, 1};
    cascade->uses_filter = true;
    mark_seen(cascade, root, STYLE_INITIAL, is_seen);
    cascade->uses_filter = false;
    /* Nodes are numbered in the order of the source. */
    size_t count = 0;
    for (NodeId id = NODE_ROOT; id < tree->nodes.count; id++) {
        const Node *node = tree_node(tree, id);
        bool was_seen = count % 2 == 0;
        if (node->kind == NODE_TEXT && is_seen[id] != was_seen && !slice_is_blank(node_text(node)))
            edges[count++] = node->source_offset;
    }
    return (HiddenText){edges, count};
}
