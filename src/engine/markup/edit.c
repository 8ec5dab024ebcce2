#include "engine/markup/edit.h"

static Slice keep(Arena *memory, Slice text) {
    Slice kept = arena_copy(memory, text);
    return kept.length ? kept : SLICE("");
}

NodeId tree_create(Tree *tree, NodeKind kind, Namespace space, Slice text) {
    NodeId id = tree->first_free ? tree->first_free : tree_add(tree, kind, tree->source.text.data);
    if (!id)
        return 0;
    Node *node = tree_node(tree, id);
    tree->first_free = node->next;
    *node = (Node){.kind = (uint8_t)kind, .space = (uint8_t)space};
    if (kind == NODE_ELEMENT)
        node->name = names_intern(&tree->names, text);
    else
        tree_set_text(tree, id, text);
    return id;
}

/* It becomes an empty comment, which whoever runs through the pool passes over. */
static void mark_removed(Node *node) {
    *node = (Node){.kind = NODE_COMMENT, .flags = NODE_IS_REMOVED, .text_start = ""};
}

/* From the leaves up, so that it takes no stack. */
void tree_remove(Tree *tree, NodeId id) {
    tree_detach(tree, id);
    for (NodeId at = id; at;) {
        Node *node = tree_node(tree, at);
        if (node->first_child) {
            at = node->first_child;
            continue;
        }
        NodeId parent = node->parent;
        tree_detach(tree, at);
        mark_removed(node);
        at = parent;
    }
}

void tree_set_text(Tree *tree, NodeId id, Slice text) {
    node_set_text(tree_node(tree, id), keep(&tree->text, text));
}

/* An element's attributes lie in one run, which several may share, as the parser's clones do. So the run is
 * written anew at the end of the pool. */
void tree_set_attribute(Tree *tree, NodeId element, Name name, Slice value) {
    Node *node = tree_node(tree, element);
    Pool *pool = &tree->attributes;
    if (pool->capacity - pool->count <= node->attribute_count) {
        ledger_note_exhausted(pool->ledger, pool->purpose);
        return;
    }
    Slice kept = keep(&tree->text, value);
    Attribute changed = {name, (uint32_t)kept.length, kept.data};
    uint32_t first = pool->count;
    /* One that gets its attributes in a row needs no new run for each. */
    if (value.data && node->first_attribute + node->attribute_count == first &&
        !tree_attribute(tree, element, name).data) {
        *POOL_ADD(pool, Attribute) = changed;
        node->attribute_count++;
        return;
    }
    bool is_placed = !value.data;
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        Attribute old = tree_attributes(tree, element)[i];
        if (old.name != name || value.data)
            *POOL_ADD(pool, Attribute) = old.name == name ? changed : old;
        is_placed |= old.name == name;
    }
    if (!is_placed)
        *POOL_ADD(pool, Attribute) = changed;
    node->first_attribute = first;
    node->attribute_count = pool->count - first;
}

static Name copy_name(Tree *tree, const Tree *other, Name name) {
    return name < NAME_KNOWN_COUNT ? name : names_intern(&tree->names, names_text(&other->names, name));
}

static void copy_attributes(Tree *tree, Node *node, const Tree *other, Arena *memory) {
    const Attribute *from = POOL_AT(&other->attributes, Attribute, node->first_attribute);
    node->first_attribute = tree->attributes.count;
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        Attribute *added = POOL_ADD(&tree->attributes, Attribute);
        Slice value = keep(memory, attribute_value(&from[i]));
        if (added)
            *added = (Attribute){copy_name(tree, other, from[i].name), (uint32_t)value.length, value.data};
    }
    node->attribute_count = tree->attributes.count - node->first_attribute;
}

static bool is_own(const Tree *tree, NodeId id) {
    return !tree_is_removed(tree, id) && !tree_node(tree, id)->frame;
}

void tree_copy(Tree *tree, const Tree *other, Arena *memory) {
    NodeId last = other->nodes.count - 1;
    while (!is_own(other, last))
        last--;
    if (last >= tree->nodes.capacity) {
        ledger_note_exhausted(tree->nodes.ledger, tree->nodes.purpose);
        return;
    }
    tree->mode = other->mode;
    tree->is_html = other->is_html;
    tree->is_scripted = other->is_scripted;
    tree->case_sensitive = other->case_sensitive;
    pool_truncate(&tree->nodes, NODE_ROOT);
    for (NodeId id = NODE_ROOT; id <= last; id++) {
        Node *node = POOL_ADD(&tree->nodes, Node);
        *node = *tree_node(other, id);
        node->name = copy_name(tree, other, node->name);
        node->flags &= (uint8_t) ~(NODE_REACTS | NODE_RESHAPES);
        /* The file may have changed since. */
        node->source_offset = node->source_offset < tree->source.text.length ? node->source_offset : 0;
        if (!is_own(other, id)) {
            mark_removed(node);
            node->next = tree->first_free;
            tree->first_free = id;
        } else if (node->kind == NODE_ELEMENT) {
            copy_attributes(tree, node, other, memory);
        } else if (node->kind != NODE_DOCUMENT) {
            node_set_text(node, keep(memory, node_text(node)));
        }
    }
}
