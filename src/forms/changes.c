#include "forms/changes.h"

#include <math.h>

void changes_forget_states(Changes *changes) {
    changes->toggled_count = 0;
    changes->focused = (ElementKey){0};
}

void changes_forget(Changes *changes) {
    changes_forget_states(changes);
    changes->scroll_count = 0;
}

void changes_save(Changes *changes, const Marks *marks, DocumentSpan document) {
    for (NodeId id = document.nodes.first; id && id <= document.nodes.last; id++) {
        ElementKey key = {document.key, id - document.nodes.first};
        if (marks_has(marks, id, MARK_TOGGLED) && changes->toggled_count < COUNT_OF(changes->toggled))
            changes->toggled[changes->toggled_count++] = key;
        if (id == marks->now.focused)
            changes->focused = key;
    }
    changes->is_focus_visible = marks->now.is_focus_visible;
}

/* 0 if the element is not in this document. */
static NodeId find_element(DocumentSpan document, ElementKey key) {
    bool is_here = key.document == document.key && key.offset <= document.nodes.last - document.nodes.first;
    return is_here ? document.nodes.first + key.offset : 0;
}

void changes_restore(const Changes *changes, Marks *marks, DocumentSpan document) {
    for (size_t i = 0; i < changes->toggled_count; i++) {
        NodeId element = find_element(document, changes->toggled[i]);
        if (element)
            marks_toggle(marks, element);
    }
    NodeId focused = find_element(document, changes->focused);
    if (focused)
        marks_attend(marks, (Attention){marks->now.target, focused, changes->is_focus_visible});
}

/* LIMIT_KEPT_SCROLLS if it is not there. */
static size_t index_of_scroll(const Changes *changes, uint64_t area) {
    for (size_t i = 0; i < changes->scroll_count && i < LIMIT_KEPT_SCROLLS; i++)
        if (changes->scrolls[i].area == area)
            return i;
    return LIMIT_KEPT_SCROLLS;
}

void changes_keep_scroll(Changes *changes, uint64_t area, Point scroll, float zoom) {
    size_t index = index_of_scroll(changes, area);
    if (index == LIMIT_KEPT_SCROLLS)
        index = changes->scroll_count++ % LIMIT_KEPT_SCROLLS;
    changes->scrolls[index].area = area;
    changes->scrolls[index].scroll = scroll;
    changes->scrolls[index].zoom = zoom;
}

bool changes_find_scroll(const Changes *changes, uint64_t area, float zoom, Point *scroll) {
    size_t index = index_of_scroll(changes, area);
    if (index == LIMIT_KEPT_SCROLLS)
        return false;
    Point kept = changes->scrolls[index].scroll;
    double factor = (double)zoom / changes->scrolls[index].zoom;
    *scroll = (Point){(int)lround(kept.x * factor), (int)lround(kept.y * factor)};
    return true;
}
