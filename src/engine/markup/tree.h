/* The document tree: small records in a pool, linked by index.
 *
 * Text and attribute values are slices of the source, which must outlive the tree; only those with
 * character references are copies. Neighbouring text nodes are not joined. */
#pragma once

#include "base/diagnostics.h"
#include "engine/markup/names.h"

/* 0 stands for no node. */
typedef uint32_t NodeId;
enum { NODE_ROOT = 1 };

typedef enum {
    NODE_DOCUMENT,
    NODE_ELEMENT,
    NODE_TEXT,
    NODE_COMMENT,
    NODE_DOCTYPE,     /* `text` is what follows "<!doctype" */
    NODE_INSTRUCTION, /* `text` is what lies between "<?" and ">" */
    NODE_STRAY_TAG,   /* a tag that the grammar had no place for; only tidy keeps these */
} NodeKind;

typedef enum {
    NODE_START_SUPPLIED = 1 << 0,
    NODE_END_SUPPLIED = 1 << 1,
    NODE_CRUFT = 1 << 2,
    NODE_SELF_CLOSED = 1 << 3,
    NODE_REACTS = 1 << 4,   /* a rule asks whether it is pressed, or it has been restyled */
    NODE_RESHAPES = 1 << 5, /* and would change more than colours if it were */
    NODE_IS_REMOVED = 1 << 6,
} NodeFlag;

typedef enum { NAMESPACE_PLAIN, NAMESPACE_SVG, NAMESPACE_MATH } Namespace;
typedef enum { MODE_STANDARDS, MODE_LIMITED_QUIRKS, MODE_QUIRKS } DocumentMode;

typedef struct {
    Name name;
    uint32_t length;
    const char *value;
} Attribute;

typedef struct {
    NodeId parent, first_child, previous, next;
    union {
        NodeId last_child; /* ask only one that has a first */
        uint32_t text_length;
    };
    uint32_t source_offset;
    Name name;
    uint8_t kind, space, flags;
    uint8_t frame; /* 0 in the page's own document */
    union {
        const char *text_start;
        struct {
            uint32_t first_attribute, attribute_count;
        };
    };
} Node;

/* Of any node but an element or a document. */
static inline Slice node_text(const Node *node) {
    return (Slice){node->text_start, node->text_length};
}
static inline void node_set_text(Node *node, Slice text) {
    node->text_start = text.data;
    node->text_length = (uint32_t)text.length;
}

typedef struct {
    Source source;
    Pool nodes, attributes;
    Arena text;
    Names names;
    NodeId first_free; /* of the removed nodes that may be used again, which `next` links */
    bool may_be_edited;
    bool is_scripted; /* any element may then be touched, and a <canvas> shows */
    DocumentMode mode;
    bool is_html;
    bool case_sensitive;
} Tree;

/* Takes all of `memory`. False when that cannot hold even an empty document. */
bool tree_init(Tree *tree, Source source, Arena memory);
/* Gives back the room that parsing left empty. `memory` is the arena that the tree's was carved from, as it
 * stood before. */
void tree_shrink(Tree *tree, Arena *memory);

static inline Node *tree_node(const Tree *tree, NodeId id) {
    return POOL_AT(&tree->nodes, Node, id);
}
static inline Slice tree_name(const Tree *tree, NodeId id) {
    return names_text(&tree->names, tree_node(tree, id)->name);
}
static inline bool tree_is_element(const Tree *tree, NodeId id) {
    return tree_node(tree, id)->kind == NODE_ELEMENT;
}
/* Where the node starts in the source, for messages. */
static inline const char *tree_position(const Tree *tree, NodeId id) {
    return tree->source.text.data + tree_node(tree, id)->source_offset;
}
/* The tag of an element of HTML; NAME_NONE for every other node and vocabulary. */
static inline Name tree_html_tag(const Tree *tree, NodeId id) {
    const Node *node = tree_node(tree, id);
    return tree->is_html && node->space == NAMESPACE_PLAIN ? node->name : NAME_NONE;
}

/* A node without a parent, or 0 when the pool is full. */
NodeId tree_add(Tree *tree, NodeKind kind, const char *position);
/* Puts `child` before `sibling`, or last when that is 0. */
void tree_insert(Tree *tree, NodeId parent, NodeId child, NodeId sibling);
void tree_detach(Tree *tree, NodeId id);

static inline const Attribute *tree_attributes(const Tree *tree, NodeId element) {
    return POOL_AT(&tree->attributes, Attribute, tree_node(tree, element)->first_attribute);
}
static inline Slice attribute_value(const Attribute *attribute) {
    return (Slice){attribute->value, attribute->length};
}
/* `data` is NULL when the attribute is absent. */
Slice tree_attribute(const Tree *tree, NodeId element, Name name);

/* The root of the document or frame that the node is in. */
NodeId tree_document_of(const Tree *tree, NodeId node);
/* The node after `id` in document order, staying inside `scope`. */
NodeId tree_following(const Tree *tree, NodeId id, NodeId scope);
NodeId tree_first_element(const Tree *tree, NodeId parent);
NodeId tree_next_element(const Tree *tree, NodeId id);
NodeId tree_previous_element(const Tree *tree, NodeId id);
/* The first HTML element with this tag, or 0. */
NodeId tree_find_tag(const Tree *tree, Name tag);
/* Copies all of `other` under a document node of its own, which has no parent. Messages about its nodes
 * point at `owner`. The source of `other` must last as long as `tree`. */
NodeId tree_graft(Tree *tree, const Tree *other, NodeId owner, uint8_t frame);

/* All the text inside an element; copied into the tree only if it lies in several nodes. */
Slice tree_text_content(Tree *tree, NodeId element);
