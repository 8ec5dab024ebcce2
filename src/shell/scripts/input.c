#include "shell/scripts/input.h"

#include "document/scripting/geometry.h"
#include "shell/compositor/scrolling.h"
#include "shell/scripts/task.h"

static bool is_stuck(const Script *script) {
    enum { PATIENCE = 500 };
    return script->state != SCRIPT_IDLE && script_now(script) - script->task_began_at > PATIENCE;
}

/* What the last input did to a control must reach a script before the next input does. */
void scripts_note_input(Scripts *scripts, const Input *input) {
    Script *script = scripts_of_view(scripts, &scripts->stage->view);
    if (script)
        task_note_input(script);
    scripts->inputs++;
    if (input_is_touch(input))
        scripts->has_finger = input->kind == INPUT_PRESS || input->kind == INPUT_MOVE;
}

static Message pointer_at(Script *script, PointerPhase phase, Point on_page, NodeId near) {
    const View *view = script->view;
    double zoom = view->page->setup.zoom;
    NodeId target = geometry_element_at(view->page, on_page, view->wanted.scroll);
    script->is_touched = true;
    return (Message){MESSAGE_POINTER, .numbers = {phase, mirror_number(&script->mirror, target),
                                                  mirror_number(&script->mirror, near),
                                                  (on_page.x - view->wanted.scroll.x) / zoom,
                                                  (on_page.y - view->wanted.scroll.y) / zoom}};
}

static bool has_scrolled(const Touch *touch) {
    Point now =
        touch->state == TOUCH_SCROLLS ? scrolling_position(touch->view, touch->plane) : touch->start_scroll;
    return touch->state == TOUCH_PINCHES || touch->state == TOUCH_DRAGS_INDICATOR ||
           now.x != touch->start_scroll.x || now.y != touch->start_scroll.y;
}

static PointerPhase phase_of(InputKind kind) {
    static const PointerPhase phases[] = {[INPUT_PRESS] = POINTER_DOWN,
                                          [INPUT_MOVE] = POINTER_MOVE,
                                          [INPUT_RELEASE] = POINTER_UP,
                                          [INPUT_CANCEL] = POINTER_CANCEL};
    return phases[kind];
}

bool scripts_take_touch(Scripts *scripts, const Input *input, Point upright, const Gesture *gesture) {
    const Touch *touch = &scripts->stage->gestures.touch;
    if (input->kind == INPUT_PRESS && input->finger == touch->fingers[0]) {
        scripts->touched = touch->state == TOUCH_UNDECIDED ? scripts_of_view(scripts, touch->view) : NULL;
        scripts->finger = input->finger;
    }
    Script *script = scripts->touched;
    if (!script || input->finger != scripts->finger || scripts_of_load(scripts, script->load) != script)
        return false;
    const View *view = script->view;
    Point corner = view_corner(view);
    Point on_page = view_page_point(view, (Point){upright.x - corner.x, upright.y - corner.y});
    bool is_tap = gesture->kind == GESTURE_TAP && gesture->view == view;
    const Link *link = is_tap ? layout_link(&view->page->layout, gesture->link) : NULL;
    /* A frame's own links and controls are nothing to the page's scripts. */
    bool takes_tap =
        is_tap && !(link && (is_stuck(script) || tree_node(&view->page->tree, link->node)->frame));
    Message message =
        pointer_at(script, phase_of(input->kind), is_tap ? gesture->point : on_page, link ? link->node : 0);
    message.numbers[5] = input->finger == MOUSE_FINGER;
    message.numbers[6] = takes_tap;
    message.numbers[7] = has_scrolled(touch);
    /* Only the last of several moves is worth a task. */
    if (input->kind != INPUT_MOVE || !script->news.length || script->state == SCRIPT_IDLE)
        script_tell(script, &message);
    if (takes_tap)
        script->tap = gesture->point;
    if (input->kind == INPUT_RELEASE || input->kind == INPUT_CANCEL)
        scripts->touched = NULL;
    return takes_tap;
}

bool scripts_take_key(Scripts *scripts, const Input *input, bool may_wait) {
    Script *script = scripts_of_view(scripts, &scripts->stage->view);
    bool is_for_page =
        input->kind == INPUT_TEXT || (input->kind == INPUT_KEY && input->key <= KEY_ESCAPE) || input->label;
    if (!script || !is_for_page || !(script->interests & INTEREST_KEYS))
        return false;
    bool waits = may_wait && input->kind == INPUT_KEY && input->key != KEY_ESCAPE && !is_stuck(script);
    Slice name =
        input->label ? slice_word_at(KEY_LABELS, input->label - 1) : slice_word_at(KEY_NAMES, input->key);
    script->is_touched = true;
    script->has_typed |= input->kind == INPUT_TEXT;
    script->keys_waiting += waits;
    script_tell(script,
                &(Message){MESSAGE_KEY,
                           {waits ? 1 + input->key : 0, input->kind == INPUT_TEXT ? input->character : 0},
                           .texts = {name}});
    return waits;
}

bool scripts_take_click(Scripts *scripts, NodeId element, Point on_page) {
    Script *script = scripts_of_view(scripts, &scripts->stage->view);
    if (!script || is_stuck(script) || tree_node(&script->view->page->tree, element)->frame)
        return false;
    script->tap = on_page;
    Message message = pointer_at(script, POINTER_KEY, on_page, element);
    script_tell(script, &message);
    return true;
}

bool scripts_take_enter(Scripts *scripts, const Input *input) {
    Script *script = scripts_of_view(scripts, &scripts->stage->view);
    const Page *page = scripts->stage->view.page;
    if (!script || is_stuck(script) || tree_node(&page->tree, page->visitor->fields.edited)->frame)
        return false;
    script->is_touched = true;
    /* One that listens to keys has had a real one already, and sends the form after that. */
    if (input->kind != INPUT_KEY || !(script->interests & INTEREST_KEYS))
        script_tell(script, &(Message){MESSAGE_KEY, .texts = {SLICE("enter")}});
    return true;
}
