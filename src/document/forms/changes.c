#include "document/forms/changes.h"

#include "base/utf8.h"
#include "document/forms/controls.h"
#include "engine/style/states.h"

#include <math.h>

static void drop_state(Changes *changes, size_t index) {
    KeptState *state = &changes->states[index];
    memmove(state, state + 1, (--changes->state_count - index) * sizeof *state);
}

void changes_forget_states(Changes *changes, uint64_t visit) {
    for (size_t i = changes->state_count; i-- > 0;)
        if (changes->states[i].visit == visit)
            drop_state(changes, i);
    changes->focused = (Identity){0};
}

void changes_leave_page(Changes *changes) {
    for (size_t i = changes->state_count; i-- > 0;)
        if (!changes->states[i].is_for_way_back)
            drop_state(changes, i);
    changes->focused = (Identity){0};
    changes->is_filling_in = false;
    changes->loss = LOSS_NONE;
    changes->scroll_count = 0;
}

void changes_forget_all(Changes *changes) {
    changes->state_count = 0;
    changes_leave_page(changes);
}

static bool is_untouched(const Changes *changes, const Marks *marks) {
    uint8_t all = 0;
    for (uint32_t id = 0; id < marks->count; id++)
        all |= marks->bytes[id];
    return !(all & MARK_TOGGLED) && !marks->now.focused && !changes->is_filling_in;
}

static void keep_label(KeptState *state, const Tree *tree, NodeId choice) {
    char buffer[4 * CHOICE_LABEL_BYTES];
    Writer words = writer_over(buffer, sizeof buffer);
    control_write_choice(tree, choice, &words);
    Slice label = slice_head(slice_trim(writer_text(&words)), CHOICE_LABEL_BYTES - 1);
    string_set(state->label, sizeof state->label, slice_head(label, utf8_valid_length(label)));
}

/* Once a form has been begun, what it would send as it stands counts as chosen, though it is the default. */
static void save_element(Changes *changes, const Marks *marks, const IdentityWalk *walk, uint64_t visit) {
    const Tree *tree = marks->tree;
    NodeId element = walk->element, control = control_of_choice(tree, element);
    bool is_toggled = marks_has(marks, element, MARK_TOGGLED);
    bool is_on = control && (is_toggled || changes->is_filling_in) && state_is_checked(marks, element);
    bool is_answer = is_on && tree_attribute(tree, control, NAME_name).length &&
                     !state_is_disabled(tree, element) && control_form(tree, control);
    if (!is_toggled && !is_answer)
        return;
    /* Those of earlier pages make room. */
    if (changes->state_count == LIMIT_KEPT_TOGGLES && changes->states[0].visit != visit)
        drop_state(changes, 0);
    if (changes->state_count == LIMIT_KEPT_TOGGLES)
        return;
    KeptState *state = &changes->states[changes->state_count++];
    *state = (KeptState){walk->identity,
                         visit,
                         walk->document.key,
                         is_on,
                         is_answer,
                         .is_for_way_back =
                             control && control_form(tree, control) && !control_is_secret(tree, control)};
    if (is_answer)
        keep_label(state, tree, element);
}

void changes_save(Changes *changes, const Marks *marks, DocumentSpan document, uint64_t visit) {
    IdentityWalk walk;
    changes->is_focus_visible = marks->now.is_focus_visible;
    if (is_untouched(changes, marks))
        return;
    for (identity_walk_begin(&walk, marks->tree, document); identity_walk_next(&walk);) {
        save_element(changes, marks, &walk, visit);
        if (walk.element == marks->now.focused)
            changes->focused = walk.identity;
    }
    identity_walk_end(&walk);
}

/* False if it can no longer be chosen. */
static bool restore_element(Marks *marks, NodeId element, const KeptState *state) {
    const Tree *tree = marks->tree;
    NodeId control = control_of_choice(tree, element);
    if (state->is_answer && state_is_disabled(tree, element))
        return false;
    if (!control)
        marks_toggle(marks, element);
    else if (state_is_checked(marks, element) == state->is_on)
        return true;
    else if (control == element && (state->is_on || field_type(tree, control) == FIELD_CHECKBOX))
        state_activate(marks, element);
    else if (control != element && (state->is_on || field_attribute(tree, control, "multiple").data))
        state_choose(marks, control, element);
    return true;
}

static bool is_of(const KeptState *state, DocumentSpan document, uint64_t visit) {
    return state->visit == visit && state->document == document.key;
}

void changes_restore(Changes *changes, Marks *marks, DocumentSpan document, uint64_t visit) {
    bool is_found[LIMIT_KEPT_TOGGLES] = {0}, has_any = changes->focused.exact;
    for (size_t i = 0; i < changes->state_count; i++)
        has_any |= is_of(&changes->states[i], document, visit);
    if (!has_any)
        return;
    IdentityWalk walk;
    for (identity_walk_begin(&walk, marks->tree, document); identity_walk_next(&walk);) {
        for (size_t i = 0; i < changes->state_count; i++)
            if (identity_matches(changes->states[i].identity, walk.identity) &&
                changes->states[i].visit == visit)
                is_found[i] = restore_element(marks, walk.element, &changes->states[i]);
        if (identity_matches(changes->focused, walk.identity))
            marks_attend(marks, (Attention){marks->now.target, walk.element, changes->is_focus_visible});
    }
    identity_walk_end(&walk);
    for (size_t i = 0; i < changes->state_count; i++) {
        if (is_found[i] || !changes->states[i].is_answer || !is_of(&changes->states[i], document, visit))
            continue;
        changes->loss = LOSS_UNTOLD;
        memcpy(changes->lost_label, changes->states[i].label, sizeof changes->lost_label);
    }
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
