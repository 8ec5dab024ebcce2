/* A removal is written at once, since the node's number may then be used again. All else waits for the flush,
 * as flags on the nodes that Placard already has. */
#include "helpers/script/journal.h"

#include <stdlib.h>

enum {
    CHANGED_ATTRIBUTES = 1,
    CHANGED_TEXT = 2,
    CHANGED_VALUE = 4,
    CHANGED_TOGGLE = 8,
    CHANGED_CHILDREN = 16
};

void journal_close(Journal *journal) {
    free(journal->changed);
}

static uint32_t bit_of(Name name) {
    return 1u << name % 32;
}

static void note(Journal *journal, NodeId id, uint8_t change) {
    NodeNotes *notes = &journal->nodes->notes[id];
    journal->version++;
    if (!notes->is_sent)
        return;
    if (!notes->changes && journal->changed_count == journal->changed_room) {
        uint32_t room = 2 * journal->changed_room + 64;
        NodeId *grown = realloc(journal->changed, room * sizeof *grown);
        if (!grown) {
            ledger_note_exhausted(&journal->nodes->ledger, "changes");
            return;
        }
        journal->changed = grown;
        journal->changed_room = room;
    }
    if (!notes->changes)
        journal->changed[journal->changed_count++] = id;
    notes->changes |= change;
}

bool journal_take(Journal *journal, const Message *message) {
    Nodes *nodes = journal->nodes;
    nodes->notes[NODE_ROOT].is_sent = true;
    if (message->kind == MESSAGE_ATTRIBUTE)
        nodes_set_attribute(nodes, (NodeId)message->numbers[0],
                            names_intern(&nodes->tree.names, message->texts[0]), message->texts[1]);
    if (message->kind != MESSAGE_NODE)
        return message->kind == MESSAGE_ATTRIBUTE;
    /* Both sides count from the root in the document's order. */
    NodeKind kind = (NodeKind)message->numbers[3];
    NodeId id = nodes_create(nodes, kind, (Namespace)message->numbers[4], message->texts[0]);
    tree_insert(&nodes->tree, (NodeId)message->numbers[1], id, 0);
    tree_node(&nodes->tree, id)->source_offset = (uint32_t)message->numbers[5];
    nodes->notes[id].is_sent = true;
    journal->sent_count++;
    return true;
}

void journal_detach(Journal *journal, NodeId id) {
    Nodes *nodes = journal->nodes;
    journal->version++;
    tree_detach(&nodes->tree, id);
    if (!nodes->notes[id].is_sent)
        return;
    message_write(journal->out, &(Message){MESSAGE_REMOVE, .numbers = {id}});
    for (NodeId inner = id; inner; inner = tree_following(&nodes->tree, inner, id)) {
        NodeNotes *notes = &nodes->notes[inner];
        journal->sent_count -= notes->is_sent;
        notes->is_sent = false;
        notes->changed_attributes = notes->changes = 0;
    }
}

void journal_insert(Journal *journal, NodeId parent, NodeId child, NodeId sibling) {
    /* It may have been lent. */
    journal_detach(journal, child);
    tree_insert(&journal->nodes->tree, parent, child, sibling);
    note(journal, parent, CHANGED_CHILDREN);
}

void journal_set_attribute(Journal *journal, NodeId element, Name name, Slice value) {
    Nodes *nodes = journal->nodes;
    NodeNotes *notes = &nodes->notes[element];
    Slice before = tree_attribute(&nodes->tree, element, name);
    if (!before.data == !value.data && slice_equal(before, value))
        return;
    nodes_set_attribute(nodes, element, name, value);
    if (notes->is_sent && !value.data)
        message_write(
            journal->out,
            &(Message){MESSAGE_ATTRIBUTE, {element, true}, .texts = {names_text(&nodes->tree.names, name)}});
    notes->changed_attributes |= bit_of(name);
    note(journal, element, CHANGED_ATTRIBUTES);
}

void journal_set_text(Journal *journal, NodeId id, Slice text) {
    if (slice_equal(node_text(tree_node(&journal->nodes->tree, id)), text))
        return;
    nodes_set_text(journal->nodes, id, text);
    note(journal, id, CHANGED_TEXT);
}

void journal_set_value(Journal *journal, NodeId control, Slice value) {
    nodes_set_value(journal->nodes, control, value);
    note(journal, control, CHANGED_VALUE);
}

void journal_toggle(Journal *journal, NodeId element) {
    journal->nodes->marks.bytes[element] ^= MARK_TOGGLED;
    note(journal, element, CHANGED_TOGGLE);
}

static void write_attributes(Journal *journal, NodeId element, uint32_t wanted) {
    const Tree *tree = &journal->nodes->tree;
    for (uint32_t i = 0; i < tree_node(tree, element)->attribute_count; i++) {
        const Attribute *attribute = &tree_attributes(tree, element)[i];
        Slice name = names_text(&tree->names, attribute->name);
        if (wanted & bit_of(attribute->name))
            message_write(
                journal->out,
                &(Message){MESSAGE_ATTRIBUTE, {element}, .texts = {name, attribute_value(attribute)}});
    }
}

static void write_state(Journal *journal, NodeId element, uint8_t changes, uint32_t attributes) {
    const Nodes *nodes = journal->nodes;
    Slice value = nodes->notes[element].value;
    write_attributes(journal, element, attributes);
    if (changes & CHANGED_TOGGLE)
        message_write(
            journal->out,
            &(Message){MESSAGE_TOGGLE, .numbers = {element, marks_is_toggled(&nodes->marks, element)}});
    /* Placard may be keeping the value in the attribute. */
    if (value.data && (changes & CHANGED_VALUE || attributes & bit_of(NAME_value)))
        message_write(journal->out, &(Message){MESSAGE_VALUE, {element}, .texts = {value}});
}

static void write_subtree(Journal *journal, NodeId root, NodeId parent, NodeId sibling) {
    Nodes *nodes = journal->nodes;
    const Tree *tree = &nodes->tree;
    for (NodeId id = root; id; id = tree_following(tree, id, root)) {
        const Node *node = tree_node(tree, id);
        bool is_element = node->kind == NODE_ELEMENT;
        NodeKind kind = node->kind > NODE_COMMENT ? NODE_COMMENT : node->kind;
        message_write(
            journal->out,
            &(Message){MESSAGE_NODE,
                       {id, id == root ? parent : node->parent, id == root ? sibling : 0, kind, node->space},
                       .texts = {is_element ? tree_name(tree, id) : node_text(node)}});
        if (is_element)
            write_state(journal, id, marks_is_toggled(&nodes->marks, id) ? CHANGED_TOGGLE : 0, UINT32_MAX);
        nodes->notes[id].is_sent = true;
        nodes->notes[id].changed_attributes = 0;
        journal->sent_count++;
    }
}

static void write_new_children(Journal *journal, NodeId parent) {
    const Nodes *nodes = journal->nodes;
    for (NodeId id = tree_node(&nodes->tree, parent)->first_child; id;) {
        NodeId known = id;
        while (known && !nodes->notes[known].is_sent)
            known = tree_node(&nodes->tree, known)->next;
        for (; id != known; id = tree_node(&nodes->tree, id)->next)
            write_subtree(journal, id, parent, known);
        id = tree_node(&nodes->tree, known)->next;
    }
}

void journal_lend(Journal *journal, NodeId element) {
    const Nodes *nodes = journal->nodes;
    NodeId host = tree_first_element(&nodes->tree, NODE_ROOT);
    journal_flush(journal);
    if (host && !nodes->notes[element].is_sent && !tree_node(&nodes->tree, element)->parent)
        write_subtree(journal, element, host, 0);
}

void journal_flush(Journal *journal) {
    Nodes *nodes = journal->nodes;
    for (uint32_t i = 0; i < journal->changed_count; i++) {
        NodeId id = journal->changed[i];
        NodeNotes *notes = &nodes->notes[id];
        if (notes->changes & CHANGED_TEXT)
            message_write(journal->out,
                          &(Message){MESSAGE_TEXT, {id}, .texts = {node_text(tree_node(&nodes->tree, id))}});
        if (notes->changes && tree_is_element(&nodes->tree, id))
            write_state(journal, id, notes->changes, notes->changed_attributes);
        if (notes->changes & CHANGED_CHILDREN)
            write_new_children(journal, id);
        notes->changed_attributes = notes->changes = 0;
    }
    journal->changed_count = 0;
}
