/* What a visitor has done to a page's elements, kept beside the tree: a byte of marks for each node.
 *
 * Selectors note here whose style has asked about whose state. After a change, only those elements need to
 * be matched again, and for that the state before the change can still be asked for. */
#pragma once

#include "engine/style/fields.h"

typedef enum {
    MARK_TOGGLED = 1 << 0, /* ticked, opened or unfolded, or the reverse, compared with its markup */
    MARK_JUST_TOGGLED = 1 << 1,
    MARK_CHANGED = 1 << 2,     /* some state of its is not as it was styled */
    MARK_ASKS_ITSELF = 1 << 3, /* its style depends on its own state */
    MARK_ASKS_OTHERS = 1 << 4,
    MARK_IS_ASKED = 1 << 5, /* another element's style depends on its state */
    MARK_REPAINT = 1 << 6,
} Mark;

/* The elements that :target and :focus mean. */
typedef struct {
    NodeId target, focused;
    bool is_focus_visible; /* it came by a key */
} Attention;

typedef struct {
    NodeId first, last;
} NodeRange;

/* Zeroed but for `tree`, it stands for a page that nobody has touched. */
typedef struct {
    const Tree *tree;
    uint8_t *bytes;
    NodeRange *askers; /* around the elements that have asked about each run of nodes */
    uint32_t count;
    Attention now, before;
    bool looks_back;   /* questions are answered as before the change */
    NodeRange changed; /* around the nodes that have MARK_CHANGED or MARK_REPAINT */
    Fields *fields;    /* may be NULL */
} Marks;

/* Makes room for the nodes that the tree has gained. Those without room keep the state of their markup. */
void marks_grow(Marks *marks, Arena *memory);

static inline bool marks_has(const Marks *marks, NodeId node, Mark mark) {
    return node < marks->count && marks->bytes[node] & mark;
}
static inline const Attention *marks_attention(const Marks *marks) {
    return marks->looks_back ? &marks->before : &marks->now;
}
bool marks_is_toggled(const Marks *marks, NodeId element);

void marks_toggle(Marks *marks, NodeId element);
void marks_attend(Marks *marks, Attention attention);
void marks_note_change(Marks *marks, NodeId element);
void marks_note_repaint(Marks *marks, NodeId element);

void marks_note_question(Marks *marks, NodeId asker, NodeId about);
/* Around the elements with MARK_ASKS_OTHERS that may have asked about `element`. */
NodeRange marks_askers(const Marks *marks, NodeId element);

/* The styles now agree with the state. */
void marks_settle(Marks *marks);
/* So do the pixels. */
void marks_forget_repaints(Marks *marks);
