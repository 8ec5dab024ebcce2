/* Changing a tree after it has been parsed. What an edit leaves behind stays in the tree's memory, and no
 * node's number is used again, until the tree is copied. When a pool is full, an edit does nothing and the
 * ledger says so. */
#pragma once

#include "engine/markup/tree.h"

/* A node without a parent, or 0. `text` is an element's name, or else the node's own. */
NodeId tree_create(Tree *tree, NodeKind kind, Namespace space, Slice text);
/* With all that is inside it. */
void tree_remove(Tree *tree, NodeId id);
void tree_set_text(Tree *tree, NodeId id, Slice text);
/* A `value` with NULL data takes the attribute away. */
void tree_set_attribute(Tree *tree, NodeId element, Name name, Slice value);

static inline bool tree_is_removed(const Tree *tree, NodeId id) {
    return tree_node(tree, id)->flags & NODE_IS_REMOVED;
}

/* Fills `tree`, which has just been made, with the own document of `other`, and without its frames. Nodes
 * keep their numbers. Texts are taken from `memory`. */
void tree_copy(Tree *tree, const Tree *other, Arena *memory);
