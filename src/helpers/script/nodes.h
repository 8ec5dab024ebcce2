/* The tree that scripts see. It is the engine's own kind of tree, so that the engine's selectors match on it,
 * but its nodes and texts are freed one by one. A document node other than the root is a fragment. */
#pragma once

#include "engine/style/marks.h"

enum { RUN_SIZES = 16 };

/* What is known of a node beside the tree. */
typedef struct {
    void *wrapper;    /* its object in JavaScript, or NULL */
    Slice value;      /* of a control, once it no longer follows the markup; else `data` is NULL */
    uint8_t run_size; /* its attributes have room for 1 << this */
    /* These belong to journal.c. */
    bool is_sent;
    uint8_t changes;
    uint32_t changed_attributes;
} NodeNotes;

typedef struct {
    Tree tree;
    Marks marks;
    NodeNotes *notes;
    uint32_t free_runs[RUN_SIZES]; /* of attributes, each linked by its first one's name */
    uint32_t live_count;
    size_t text_bytes;
    Ledger ledger; /* says what has run out, after which the tree is not to be trusted */
    Arena memory;
} Nodes;

/* False if there is no memory. `nodes` must not move afterwards. */
bool nodes_open(Nodes *nodes);
void nodes_close(Nodes *nodes);

/* One without a parent, or 0. `text` is an element's name, or else the node's own. */
NodeId nodes_create(Nodes *nodes, NodeKind kind, Namespace space, Slice text);

/* Of one without a parent, and all inside it. */
void nodes_free(Nodes *nodes, NodeId root);

void nodes_set_text(Nodes *nodes, NodeId id, Slice text);

/* With NULL data, these take it away. */
void nodes_set_attribute(Nodes *nodes, NodeId element, Name name, Slice value);
void nodes_set_value(Nodes *nodes, NodeId control, Slice value);

/* `from` may be the tree itself. The copy has no parent. */
NodeId nodes_copy(Nodes *nodes, const Tree *from, NodeId root, bool is_deep);

bool nodes_contain(const Nodes *nodes, NodeId outer, NodeId inner);
