#include "helpers/script/nodes.h"

#include "platform/memory.h"

#include <stdlib.h>

enum {
    MOST_ATTRIBUTES = 4 * LIMIT_SCRIPT_NODES,
    NAME_TEXT_BYTES = 16 << 20,
    MARK_BYTES = 2 * LIMIT_SCRIPT_NODES,
    BYTES_FOR_A_NODE = sizeof(Node) + sizeof(NodeNotes) + sizeof(NameEntry),
    ALL_BYTES = LIMIT_SCRIPT_NODES * BYTES_FOR_A_NODE + MOST_ATTRIBUTES * sizeof(Attribute) +
                NAME_TEXT_BYTES + 2 * MARK_BYTES,
};

static Pool carve(Nodes *nodes, size_t count, size_t item_size, const char *purpose) {
    return pool_carve(&nodes->memory, count * item_size, item_size, purpose);
}

/* Unlike arena_take, this touches nothing. */
static void *reserve(Nodes *nodes, size_t bytes) {
    Arena part = arena_carve(&nodes->memory, bytes, "");
    arena_hand_back(&part);
    return part.base;
}

bool nodes_open(Nodes *nodes) {
    Tree *tree = &nodes->tree;
    *nodes = (Nodes){.tree = {.source.text = SLICE(""), .is_html = true, .is_scripted = true}};
    nodes->memory = arena_over(memory_reserve(ALL_BYTES), ALL_BYTES, "the document", &nodes->ledger);
    if (!nodes->memory.base)
        return false;
    nodes->notes = reserve(nodes, LIMIT_SCRIPT_NODES * sizeof(NodeNotes));
    nodes->marks = (Marks){tree, reserve(nodes, LIMIT_SCRIPT_NODES), reserve(nodes, MARK_BYTES),
                           .count = LIMIT_SCRIPT_NODES};
    tree->nodes = carve(nodes, LIMIT_SCRIPT_NODES, sizeof(Node), "nodes");
    tree->attributes = carve(nodes, MOST_ATTRIBUTES, sizeof(Attribute), "attributes");
    Pool names = carve(nodes, LIMIT_SCRIPT_NODES, sizeof(NameEntry), "names");
    tree->text = arena_carve(&nodes->memory, NAME_TEXT_BYTES, "names");
    /* 0 stands for no node, and for no run. */
    POOL_ADD(&tree->nodes, Node);
    POOL_ADD(&tree->attributes, Attribute);
    return names_init(&tree->names, names, &tree->text) && nodes_create(nodes, NODE_DOCUMENT, 0, SLICE(""));
}

static Slice keep(Nodes *nodes, Slice text) {
    char *copy = text.length ? malloc(text.length) : NULL;
    if (text.length && !copy)
        ledger_note_exhausted(&nodes->ledger, "texts");
    nodes->text_bytes += copy ? text.length : 0;
    return copy ? (Slice){memcpy(copy, text.data, text.length), text.length} : SLICE("");
}

static void release(Nodes *nodes, Slice text) {
    nodes->text_bytes -= text.length;
    if (text.length)
        free((void *)text.data);
}

static Attribute *attribute_at(const Nodes *nodes, uint32_t index) {
    return POOL_AT(&nodes->tree.attributes, Attribute, index);
}

static void free_run(Nodes *nodes, NodeId element) {
    uint32_t run = tree_node(&nodes->tree, element)->first_attribute;
    uint32_t *first_free = &nodes->free_runs[nodes->notes[element].run_size];
    if (!run)
        return;
    attribute_at(nodes, run)->name = *first_free;
    *first_free = run;
}

static uint32_t take_run(Nodes *nodes, uint8_t size) {
    uint32_t run = nodes->free_runs[size];
    if (run) {
        nodes->free_runs[size] = attribute_at(nodes, run)->name;
        return run;
    }
    run = nodes->tree.attributes.count;
    for (uint32_t i = 0; i < 1u << size; i++)
        if (!POOL_ADD(&nodes->tree.attributes, Attribute))
            return 0;
    return run;
}

static bool make_room_for_attribute(Nodes *nodes, NodeId element) {
    Node *node = tree_node(&nodes->tree, element);
    NodeNotes *notes = &nodes->notes[element];
    if (node->first_attribute && node->attribute_count < 1u << notes->run_size)
        return true;
    uint8_t size = node->first_attribute ? notes->run_size + 1 : 0;
    uint32_t run = size < RUN_SIZES ? take_run(nodes, size) : 0;
    if (!run)
        return false;
    memcpy(attribute_at(nodes, run), attribute_at(nodes, node->first_attribute),
           node->attribute_count * sizeof(Attribute));
    free_run(nodes, element);
    node->first_attribute = run;
    notes->run_size = size;
    return true;
}

void nodes_set_attribute(Nodes *nodes, NodeId element, Name name, Slice value) {
    Node *node = tree_node(&nodes->tree, element);
    uint32_t place = 0;
    while (place < node->attribute_count && attribute_at(nodes, node->first_attribute + place)->name != name)
        place++;
    bool is_new = place == node->attribute_count;
    if (is_new && (!name || !value.data || !make_room_for_attribute(nodes, element)))
        return;
    Attribute *attribute = attribute_at(nodes, node->first_attribute + place);
    Slice kept = keep(nodes, value);
    if (is_new)
        node->attribute_count++;
    else
        release(nodes, attribute_value(attribute));
    *attribute = (Attribute){name, (uint32_t)kept.length, kept.data};
    if (!value.data)
        memmove(attribute, attribute + 1, (--node->attribute_count - place) * sizeof *attribute);
}

void nodes_set_text(Nodes *nodes, NodeId id, Slice text) {
    Node *node = tree_node(&nodes->tree, id);
    Slice kept = keep(nodes, text);
    release(nodes, node_text(node));
    node_set_text(node, kept);
}

void nodes_set_value(Nodes *nodes, NodeId control, Slice value) {
    Slice kept = value.data ? keep(nodes, value) : value;
    release(nodes, nodes->notes[control].value);
    nodes->notes[control].value = kept;
}

NodeId nodes_create(Nodes *nodes, NodeKind kind, Namespace space, Slice text) {
    Tree *tree = &nodes->tree;
    NodeId id = tree->first_free ? tree->first_free : tree_add(tree, kind, tree->source.text.data);
    if (!id)
        return 0;
    Node *node = tree_node(tree, id);
    tree->first_free = node->next;
    *node = (Node){.kind = (uint8_t)kind, .space = (uint8_t)space};
    nodes->live_count++;
    if (kind == NODE_ELEMENT)
        node->name = names_intern(&tree->names, text);
    else if (kind != NODE_DOCUMENT)
        nodes_set_text(nodes, id, text);
    return id;
}

static void free_one(Nodes *nodes, NodeId id) {
    Tree *tree = &nodes->tree;
    Node *node = tree_node(tree, id);
    if (node->kind == NODE_ELEMENT) {
        for (uint32_t i = 0; i < node->attribute_count; i++)
            release(nodes, attribute_value(&tree_attributes(tree, id)[i]));
        free_run(nodes, id);
    } else if (node->kind != NODE_DOCUMENT) {
        release(nodes, node_text(node));
    }
    release(nodes, nodes->notes[id].value);
    nodes->notes[id] = (NodeNotes){0};
    nodes->marks.bytes[id] = 0;
    if (nodes->marks.now.focused == id)
        nodes->marks.now.focused = 0;
    *node = (Node){.kind = NODE_COMMENT, .flags = NODE_IS_REMOVED, .next = tree->first_free};
    tree->first_free = id;
    nodes->live_count--;
}

/* From the leaves up, so that it takes no stack. */
void nodes_free(Nodes *nodes, NodeId root) {
    for (NodeId at = root; at;) {
        const Node *node = tree_node(&nodes->tree, at);
        NodeId next = node->first_child ? node->first_child : node->parent;
        if (!node->first_child) {
            tree_detach(&nodes->tree, at);
            free_one(nodes, at);
        }
        at = next;
    }
}

void nodes_close(Nodes *nodes) {
    for (NodeId id = NODE_ROOT; id < nodes->tree.nodes.count; id++)
        if (!(tree_node(&nodes->tree, id)->flags & NODE_IS_REMOVED))
            free_one(nodes, id);
    memory_release(nodes->memory.base, ALL_BYTES);
}

static NodeId copy_one(Nodes *nodes, const Tree *from, NodeId id) {
    const Node *node = tree_node(from, id);
    bool is_element = node->kind == NODE_ELEMENT;
    NodeKind kind = node->kind > NODE_COMMENT ? NODE_COMMENT : node->kind;
    NodeId copy = nodes_create(nodes, kind, node->space, is_element ? tree_name(from, id) : node_text(node));
    for (uint32_t i = 0; copy && is_element && i < node->attribute_count; i++) {
        Attribute attribute = tree_attributes(from, id)[i];
        Name name = names_intern(&nodes->tree.names, names_text(&from->names, attribute.name));
        nodes_set_attribute(nodes, copy, name, attribute.length ? attribute_value(&attribute) : SLICE(""));
    }
    if (copy && from == &nodes->tree) {
        nodes_set_value(nodes, copy, nodes->notes[id].value);
        nodes->marks.bytes[copy] = nodes->marks.bytes[id] & MARK_TOGGLED;
    }
    return copy;
}

NodeId nodes_copy(Nodes *nodes, const Tree *from, NodeId root, bool is_deep) {
    NodeId top = copy_one(nodes, from, root);
    NodeId last = root, last_copy = top;
    for (NodeId id = root; is_deep && last_copy && (id = tree_following(from, id, root)); last = id) {
        for (; last != tree_node(from, id)->parent; last = tree_node(from, last)->parent)
            last_copy = tree_node(&nodes->tree, last_copy)->parent;
        NodeId copy = copy_one(nodes, from, id);
        if (copy)
            tree_insert(&nodes->tree, last_copy, copy, 0);
        last_copy = copy;
    }
    return top;
}

bool nodes_contain(const Nodes *nodes, NodeId outer, NodeId inner) {
    while (inner && inner != outer)
        inner = tree_node(&nodes->tree, inner)->parent;
    return inner;
}
