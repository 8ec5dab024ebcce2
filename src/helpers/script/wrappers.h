/* The object that stands for a node in JavaScript. It is made when a script first meets the node.
 *
 * A node that has one has ancestors that have one, and each holds its parent's and its children's. So a
 * detached tree lives as long as a script holds any part of it, and QuickJS's collector finds when that is
 * over. */
#pragma once

#include "helpers/script/host.h"

void wrappers_start(void);

/* null for 0. */
JSValue wrapper_of(NodeId id);

/* 0 for anything but a node. */
NodeId wrapper_node(JSValueConst value);

/* As the journal's, for nodes of any kind. One that no script holds is freed. */
void wrappers_insert(NodeId parent, NodeId child, NodeId sibling);
void wrappers_detach(NodeId id);

/* Frees the trees that no script holds any more. Call before making nodes. */
void wrappers_collect(void);
