#include "markup/tree.h"

bool tree_init(Tree *tree, Source source, Arena memory) {
    *tree = (Tree){.source = source};
    /* A grammar's own names need this much, however short the document. */
    enum { LEAST_TEXT_BYTES = 24 << 10, LEAST_NAME_BYTES = 12 << 10 };
    tree->text = arena_carve(&memory, arena_share(&memory, 18) + LEAST_TEXT_BYTES, "document text");
    Pool names = pool_carve(&memory, arena_share(&memory, 6) + LEAST_NAME_BYTES, sizeof(NameEntry), "names");
    tree->attributes = pool_carve(&memory, arena_share(&memory, 19), sizeof(Attribute), "attributes");
    tree->nodes = pool_carve(&memory, SIZE_MAX, sizeof(Node), "document nodes");
    return names_init(&tree->names, names, &tree->text) && POOL_ADD(&tree->nodes, Node) &&
           tree_add(tree, NODE_DOCUMENT, source.text.data);
}

NodeId tree_add(Tree *tree, NodeKind kind, const char *position) {
    Node *node = POOL_ADD(&tree->nodes, Node);
    if (!node)
        return 0;
    node->kind = (uint8_t)kind;
    node->source_offset = (uint32_t)(position - tree->source.text.data);
    return tree->nodes.count - 1;
}

void tree_insert(Tree *tree, NodeId parent, NodeId child, NodeId sibling) {
    Node *node = tree_node(tree, child), *owner = tree_node(tree, parent);
    NodeId *from_behind = sibling ? &tree_node(tree, sibling)->previous : &owner->last_child;
    node->parent = parent;
    node->next = sibling;
    node->previous = *from_behind;
    *(node->previous ? &tree_node(tree, node->previous)->next : &owner->first_child) = child;
    *from_behind = child;
}

void tree_detach(Tree *tree, NodeId id) {
    Node *node = tree_node(tree, id), *owner = tree_node(tree, node->parent);
    if (!node->parent)
        return;
    *(node->previous ? &tree_node(tree, node->previous)->next : &owner->first_child) = node->next;
    *(node->next ? &tree_node(tree, node->next)->previous : &owner->last_child) = node->previous;
    node->parent = node->previous = node->next = 0;
}

Slice tree_attribute(const Tree *tree, NodeId element, Name name) {
    if (!tree_is_element(tree, element))
        return (Slice){0};
    const Attribute *attributes = tree_attributes(tree, element);
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++)
        if (attributes[i].name == name)
            return attribute_value(&attributes[i]);
    return (Slice){0};
}

NodeId tree_following_sibling_or_up(const Tree *tree, NodeId id, NodeId scope) {
    for (; id && id != scope; id = tree_node(tree, id)->parent)
        if (tree_node(tree, id)->next)
            return tree_node(tree, id)->next;
    return 0;
}

NodeId tree_following(const Tree *tree, NodeId id, NodeId scope) {
    NodeId child = tree_node(tree, id)->first_child;
    return child ? child : tree_following_sibling_or_up(tree, id, scope);
}

static NodeId element_from(const Tree *tree, NodeId id) {
    while (id && !tree_is_element(tree, id))
        id = tree_node(tree, id)->next;
    return id;
}

NodeId tree_first_element(const Tree *tree, NodeId parent) {
    return element_from(tree, tree_node(tree, parent)->first_child);
}

NodeId tree_next_element(const Tree *tree, NodeId id) {
    return element_from(tree, tree_node(tree, id)->next);
}

NodeId tree_previous_element(const Tree *tree, NodeId id) {
    do
        id = tree_node(tree, id)->previous;
    while (id && !tree_is_element(tree, id));
    return id;
}

NodeId tree_find_tag(const Tree *tree, Name tag) {
    NodeId id = NODE_ROOT;
    while (id && tree_html_tag(tree, id) != tag)
        id = tree_following(tree, id, NODE_ROOT);
    return id;
}

Slice tree_text_content(Tree *tree, NodeId element) {
    const Node *first = tree_node(tree, tree_node(tree, element)->first_child);
    if (first->kind == NODE_TEXT && !first->next)
        return first->text;
    Writer writer = writer_in(&tree->text);
    for (NodeId id = element; id; id = tree_following(tree, id, element))
        if (tree_node(tree, id)->kind == NODE_TEXT)
            writer_put(&writer, tree_node(tree, id)->text);
    return writer_keep(&writer, &tree->text);
}
