#include "engine/style/marks.h"

enum { NODES_IN_A_RUN = 16 };

static void widen(NodeRange *range, NodeId node) {
    if (!range->first || node < range->first)
        range->first = node;
    if (node > range->last)
        range->last = node;
}

void marks_grow(Marks *marks, Arena *memory) {
    uint32_t count = marks->tree->nodes.count;
    if (count <= marks->count)
        return;
    if (marks->tree->may_be_edited)
        count += count / 2;
    uint8_t *bytes = ARENA_TAKE(memory, uint8_t, count);
    NodeRange *askers = ARENA_TAKE(memory, NodeRange, count / NODES_IN_A_RUN + 1);
    if (!bytes || !askers)
        return;
    if (marks->count) {
        memcpy(bytes, marks->bytes, marks->count);
        memcpy(askers, marks->askers, (marks->count / NODES_IN_A_RUN + 1) * sizeof *askers);
    }
    marks->bytes = bytes;
    marks->askers = askers;
    marks->count = count;
}

bool marks_is_toggled(const Marks *marks, NodeId element) {
    bool is_undone = marks->looks_back && marks_has(marks, element, MARK_JUST_TOGGLED);
    return marks_has(marks, element, MARK_TOGGLED) != is_undone;
}

static void note(Marks *marks, NodeId element, Mark mark) {
    if (!element || element >= marks->count)
        return;
    marks->bytes[element] |= (uint8_t)mark;
    widen(&marks->changed, element);
}

void marks_toggle(Marks *marks, NodeId element) {
    if (element < marks->count)
        marks->bytes[element] ^= MARK_TOGGLED | MARK_JUST_TOGGLED;
    note(marks, element, MARK_CHANGED | MARK_REPAINT);
}

/* :focus-within makes it the business of the ancestors too. */
static void note_focus(Marks *marks, NodeId element) {
    for (; element; element = tree_node(marks->tree, element)->parent)
        note(marks, element, MARK_CHANGED);
}

void marks_attend(Marks *marks, Attention attention) {
    Attention old = marks->now;
    marks->now = attention;
    if (attention.target != old.target) {
        note(marks, old.target, MARK_CHANGED);
        note(marks, attention.target, MARK_CHANGED);
    }
    if (attention.focused != old.focused || attention.is_focus_visible != old.is_focus_visible) {
        note_focus(marks, old.focused);
        note_focus(marks, attention.focused);
    }
}

void marks_note_change(Marks *marks, NodeId element) {
    note(marks, element, MARK_CHANGED);
}

void marks_note_repaint(Marks *marks, NodeId element) {
    note(marks, element, MARK_REPAINT);
}

void marks_note_question(Marks *marks, NodeId asker, NodeId about) {
    if (asker >= marks->count || about >= marks->count)
        return;
    if (asker == about) {
        marks->bytes[asker] |= MARK_ASKS_ITSELF;
        return;
    }
    marks->bytes[asker] |= MARK_ASKS_OTHERS;
    marks->bytes[about] |= MARK_IS_ASKED;
    widen(&marks->askers[about / NODES_IN_A_RUN], asker);
}

NodeRange marks_askers(const Marks *marks, NodeId element) {
    return marks_has(marks, element, MARK_IS_ASKED) ? marks->askers[element / NODES_IN_A_RUN]
                                                    : (NodeRange){0};
}

static void clear(Marks *marks, unsigned cleared) {
    for (NodeId id = marks->changed.first; id && id <= marks->changed.last; id++)
        marks->bytes[id] &= (uint8_t)~cleared;
}

void marks_settle(Marks *marks) {
    clear(marks, MARK_CHANGED | MARK_JUST_TOGGLED);
    marks->before = marks->now;
}

void marks_forget_repaints(Marks *marks) {
    clear(marks, MARK_REPAINT);
    marks->changed = (NodeRange){0};
}
