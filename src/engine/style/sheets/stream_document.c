#include "engine/style/sheets/stream_document.h"

#include "engine/style/sheets/css.h"

typedef struct {
    Cascade *cascade;
    RuleTable *rules;
    Writer *title;
    int lowest_rank, highest_rank;
} Preparation;

static void add_inner_sheet(Preparation *preparation, NodeId element, Slice mode) {
    RuleTable *rules = preparation->rules;
    Tree *tree = rules->tree;
    uint32_t offset = tree_node(tree, element)->source_offset + 1;
    for (uint32_t i = 0; slice_is(mode, "replace") && i < rules->sheets.count; i++) {
        Sheet *earlier = POOL_AT(&rules->sheets, Sheet, i);
        if (earlier->origin == ORIGIN_AUTHOR && earlier->until_offset > offset)
            earlier->until_offset = offset;
    }
    Sheet *sheet =
        rules_add_sheet(rules, tree->source, names_text(&tree->names, rules->frames[0].url), ORIGIN_AUTHOR);
    if (!sheet)
        return;
    sheet->from_offset = offset;
    sheet->rank = slice_is(mode, "merge") ? --preparation->lowest_rank : ++preparation->highest_rank;
    Slice text = tree_text_content(tree, element);
    if (stream_sheet_recognise(text))
        stream_sheet_parse(rules, sheet, text);
    else
        css_parse_sheet(rules, sheet, text);
}

/* The parser took what follows an element without an end tag for its content. */
static void release_children(Tree *tree, NodeId element) {
    const Node *node = tree_node(tree, element);
    while (node->first_child && node->parent != NODE_ROOT) {
        NodeId child = node->last_child;
        tree_detach(tree, child);
        tree_insert(tree, node->parent, child, node->next);
    }
}

/* Recursion is as deep as the tree, which its builder limits. */
static void prepare_children(Preparation *preparation, NodeId parent, uint32_t parent_values) {
    Cascade *cascade = preparation->cascade;
    Tree *tree = preparation->rules->tree;
    for (NodeId id = tree_node(tree, parent)->first_child; id; id = tree_node(tree, id)->next) {
        if (tree_node(tree, id)->kind == NODE_TEXT &&
            stream_is_true(&cascade->stream, parent_values, STREAM_title))
            writer_put(preparation->title, node_text(tree_node(tree, id)));
        if (!tree_is_element(tree, id))
            continue;
        cascade_match(cascade, id);
        uint32_t values =
            stream_resolve(&cascade->stream, &cascade->matcher, id, &cascade->matched, parent_values);
        Slice mode = slice_trim(stream_text(&cascade->stream, values, STREAM_stylesheet));
        if (stream_is_true(&cascade->stream, values, STREAM_empty))
            release_children(tree, id);
        if (mode.length)
            add_inner_sheet(preparation, id, mode);
        else
            prepare_children(preparation, id, values);
    }
}

void stream_document_prepare(Cascade *cascade, Writer *title) {
    uint64_t wanted =
        (uint64_t)1 << STREAM_empty | (uint64_t)1 << STREAM_stylesheet | (uint64_t)1 << STREAM_title;
    if (cascade->rules->stream_properties & wanted)
        prepare_children(&(Preparation){cascade, cascade->rules, title, 0, 0}, NODE_ROOT, 0);
}
