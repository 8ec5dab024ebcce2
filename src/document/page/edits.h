/* Changing a document in place. Data, scripts and Placard's own documents all use these few operations. An
 * element that stays keeps its number, and so its tick, focus, scrolling, animation and player. */
#pragma once

#include "document/page/page.h"

enum { MOST_LOCAL_EDITS = 8 };

/* A batch. Set `page`, which is ready and wholly laid out, and leave the rest zero. */
typedef struct {
    Page *page;
    bool changes_elements; /* and not only text */
    bool changes_recordings, changes_title, needs_rebuild;
    size_t text_count;
    struct {
        NodeId node;
        Slice before;
    } texts[MOST_LOCAL_EDITS];
} Edits;

/* Puts a new node before `sibling`, or last if that is 0. `text` is an element's name, or else the node's
 * own. Returns 0 if there is no room. */
NodeId edits_insert(Edits *edits, NodeId parent, NodeId sibling, NodeKind kind, Namespace space, Slice text);
void edits_move(Edits *edits, NodeId node, NodeId parent, NodeId sibling);
void edits_remove(Edits *edits, NodeId node);
void edits_set_text(Edits *edits, NodeId node, Slice text);
/* A `value` with NULL data takes the attribute away. */
void edits_set_attribute(Edits *edits, NodeId element, Slice name, Slice value);

/* Styles and lays out what the edits have changed. False if the document must be built anew instead: its
 * sheets or frames are others, or the memory that edits have left behind is worth getting back. */
bool edits_apply(Edits *edits);
