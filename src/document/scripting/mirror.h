/* Keeps a document in step with the DOM in its helper. Each side numbers its nodes by itself, and this knows
 * which is which. The helper's edits are checked like any other input. */
#pragma once

#include "document/page/edits.h"
#include "document/scripting/protocol.h"

/* What is known of one of the document's nodes. */
typedef struct {
    uint32_t number; /* the helper's; 0 if it has none */
    /* As the helper has them. */
    uint32_t text_hash, value_hash;
    bool is_toggled;
    Point scroll;
    BoxId box; /* see mirror_box */
    /* These belong to timings.c. */
    StyleId style;
    uint32_t animations, seen_in;
} MirrorNode;

typedef struct {
    Page *page;
    NodeId *by_number;
    MirrorNode *nodes;
    uint32_t capacity;
    uint64_t boxes_of; /* the layout that `box` is for */
    NodeId focused;    /* as the helper has it */
} Mirror;

/* False if there is no memory. Close it either way. */
bool mirror_open(Mirror *mirror, Page *page);
void mirror_close(Mirror *mirror);

/* Writes the whole document. False if it has more nodes than a script may have. */
bool mirror_write_tree(Mirror *mirror, Writer *out);

/* The node that one of a message's numbers names, or 0. */
NodeId mirror_node(const Mirror *mirror, const Message *message, size_t place);
NodeId mirror_element(const Mirror *mirror, const Message *message, size_t place);

/* The helper's number for a node or, if that is in a frame, for the frame's element. */
uint32_t mirror_number(const Mirror *mirror, NodeId node);

/* The element's own box, or NULL. */
const Box *mirror_box(Mirror *mirror, NodeId element);

static inline bool message_is_edit(const Message *message) {
    return message->kind <= MESSAGE_VALUE;
}

/* False if it makes no sense, which no sound helper would send. */
bool mirror_edit(Mirror *mirror, Edits *edits, const Message *message);

/* Writes what a visitor has typed, ticked or focused since the last call. With `is_final`, no finger is still
 * at it. Returns whether any of it was typed. */
bool mirror_write_input(Mirror *mirror, bool is_final, Writer *out);

/* Writes the texts that a template has changed. */
void mirror_write_texts(Mirror *mirror, Writer *out);
