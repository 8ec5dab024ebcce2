#include "engine/markup/tree.h"

/* A grammar's own names need this much, however short the document. */
enum { LEAST_TEXT_BYTES = 24 << 10, LEAST_NAME_BYTES = 12 << 10 };

bool tree_init(Tree *tree, Source source, Arena memory) {
    size_t text_bytes = arena_share(&memory, 18) + LEAST_TEXT_BYTES;
    size_t name_bytes = arena_share(&memory, 5) + LEAST_NAME_BYTES;
    size_t attribute_bytes = arena_share(&memory, 15);
    *tree = (Tree){.source = source};
    tree->text = arena_carve(&memory, text_bytes, "document text");
    Pool names = pool_carve(&memory, name_bytes, sizeof(NameEntry), "names");
    tree->attributes = pool_carve(&memory, attribute_bytes, sizeof(Attribute), "attributes");
    tree->nodes = pool_carve(&memory, SIZE_MAX, sizeof(Node), "document nodes");
    return names_init(&tree->names, names, &tree->text) && POOL_ADD(&tree->nodes, Node) &&
           tree_add(tree, NODE_DOCUMENT, source.text.data);
}

/* Frames and forms add a little later. */
static size_t with_spare(size_t bytes) {
    return bytes + bytes / 32 + (128 << 10);
}

/* The text comes first and stays, since slices point into it. Records are only ever named by index. */
void tree_shrink(Tree *tree, Arena *memory) {
    size_t text_bytes = with_spare(tree->text.used);
    tree->text.size =
        arena_carve(memory, text_bytes < tree->text.size ? text_bytes : tree->text.size, "").size;
    pool_move_back(&tree->names.entries, memory, with_spare(2 * pool_bytes(&tree->names.entries)));
    pool_move_back(&tree->attributes, memory, with_spare(pool_bytes(&tree->attributes)));
    pool_move_back(&tree->nodes, memory, with_spare(pool_bytes(&tree->nodes)));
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

NodeId tree_following(const Tree *tree, NodeId id, NodeId scope) {
    if (tree_node(tree, id)->first_child)
        return tree_node(tree, id)->first_child;
    for (; id && id != scope; id = tree_node(tree, id)->parent)
        if (tree_node(tree, id)->next)
            return tree_node(tree, id)->next;
    return 0;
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
        return node_text(first);
    Writer writer = writer_in(&tree->text);
    for (NodeId id = element; id; id = tree_following(tree, id, element))
        if (tree_node(tree, id)->kind == NODE_TEXT)
            writer_put(&writer, node_text(tree_node(tree, id)));
    return writer_keep(&writer, &tree->text);
}

static Slice kept_text(Tree *tree, const Tree *other, Slice text) {
    bool is_in_source =
        (uintptr_t)text.data - (uintptr_t)other->source.text.data <= other->source.text.length;
    Slice kept = is_in_source ? text : arena_copy(&tree->text, text);
    return kept.length ? kept : SLICE("");
}

static Name kept_name(Tree *tree, const Tree *other, Name name) {
    return names_intern(&tree->names, names_text(&other->names, name));
}

NodeId tree_graft(Tree *tree, const Tree *other, NodeId owner, uint8_t frame) {
    NodeId shift = tree->nodes.count - NODE_ROOT;
    uint32_t first_attribute = tree->attributes.count;
    bool attributes_fit = other->attributes.count <= tree->attributes.capacity - tree->attributes.count;
    if (!attributes_fit || other->nodes.count > tree->nodes.capacity - tree->nodes.count) {
        ledger_note_exhausted(tree->nodes.ledger, tree->nodes.purpose);
        return 0;
    }
    for (uint32_t i = 0; i < other->attributes.count; i++) {
        const Attribute *from = POOL_AT(&other->attributes, Attribute, i);
        Slice value = kept_text(tree, other, attribute_value(from));
        *POOL_ADD(&tree->attributes, Attribute) =
            (Attribute){kept_name(tree, other, from->name), (uint32_t)value.length, value.data};
    }
    for (NodeId id = NODE_ROOT; id < other->nodes.count; id++) {
        Node node = *tree_node(other, id);
        NodeId *links[] = {&node.parent, &node.first_child, &node.previous, &node.next};
        for (size_t i = 0; i < COUNT_OF(links); i++)
            *links[i] += *links[i] ? shift : 0;
        node.last_child += node.first_child ? shift : 0;
        node.name = kept_name(tree, other, node.name);
        node.source_offset = tree_node(tree, owner)->source_offset;
        node.frame = frame;
        if (node.kind == NODE_ELEMENT)
            node.first_attribute += first_attribute;
        else if (node.kind != NODE_DOCUMENT)
            node_set_text(&node, kept_text(tree, other, node_text(&node)));
        *POOL_ADD(&tree->nodes, Node) = node;
    }
    return NODE_ROOT + shift;
}

NodeId tree_document_of(const Tree *tree, NodeId node) {
    while (tree_node(tree, node)->parent)
        node = tree_node(tree, node)->parent;
    return node;
}
