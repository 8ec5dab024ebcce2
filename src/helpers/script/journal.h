/* Changes the nodes, and remembers what Placard has yet to hear of. What is changed and changed again, or
 * added and taken away, between two flushes costs it one edit or none. */
#pragma once

#include "document/scripting/protocol.h"
#include "helpers/script/nodes.h"

/* Set the first two, and leave the rest zero. */
typedef struct {
    Nodes *nodes;
    Writer *out;
    NodeId *changed;
    uint32_t changed_count, changed_room;
    uint32_t sent_count; /* the nodes that Placard has */
    uint64_t version;    /* counts every change */
} Journal;

void journal_close(Journal *journal);

/* Takes a NODE or an ATTRIBUTE of the document as it comes from Placard. False for any other message. */
bool journal_take(Journal *journal, const Message *message);

/* `child` has no parent. */
void journal_insert(Journal *journal, NodeId parent, NodeId child, NodeId sibling);
void journal_detach(Journal *journal, NodeId id);

void journal_set_attribute(Journal *journal, NodeId element, Name name, Slice value);
void journal_set_text(Journal *journal, NodeId id, Slice text);
void journal_set_value(Journal *journal, NodeId control, Slice value);
void journal_toggle(Journal *journal, NodeId element);

/* Only an element of the document can play, so Placard is told that this one is there. journal_detach ends
 * that. */
void journal_lend(Journal *journal, NodeId element);

void journal_flush(Journal *journal);
