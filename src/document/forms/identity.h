/* Names an element in a way that holds when its document is read again with other data. A choice is known by
 * its form, its name and its value, and never by its place. */
#pragma once

#include "base/map.h"
#include "engine/style/marks.h"

/* A form is told from others like it by its hidden values, as in a list with a form for each tour. But those
 * of a form that is alone may be a token or the time, and change at every reading. */
typedef struct {
    uint64_t exact;
    uint64_t loose; /* without the hidden values; 0 unless its form is the only one of its kind */
} Identity;

static inline bool identity_matches(Identity a, Identity b) {
    return a.exact == b.exact || (a.loose && a.loose == b.loose);
}

/* The page's own document, or that of one of its frames. */
typedef struct {
    uint64_t key; /* of its address */
    NodeId root;
} DocumentSpan;

typedef struct {
    const Tree *tree;
    DocumentSpan document;
    Ledger ledger;
    Arena memory;
    Map counts;
    Identity *forms; /* by their nodes */
    /* The element that the walk has come to. */
    NodeId element;
    Identity identity;
} IdentityWalk;

/* Visits every element of the document. `walk` must not move until it has ended. */
void identity_walk_begin(IdentityWalk *walk, const Tree *tree, DocumentSpan document);
bool identity_walk_next(IdentityWalk *walk);
void identity_walk_end(IdentityWalk *walk);
