/* The caret and the focus come first, then what each kind of control does with a touch or a key.
 * typing_input, at the end, is where they all arrive. */
#include "shell/browser/typing.h"

#include "base/utf8.h"
#include "document/forms/editing.h"
#include "engine/scene/hit_test.h"
#include "engine/style/states.h"
#include "graphics/paint/field.h"
#include "shell/browser/keyboard.h"
#include "shell/compositor/controls.h"
#include "shell/compositor/link_walk.h"
#include "shell/ui/notice.h"
#include "shell/ui/overlay.h"
#include "shell/ui/panel.h"
#include "shell/ui/ui.h"
#include <math.h>

enum { LONG_PRESS = 450, ERASE_REPEAT = 70, COMPLAINT_STAYS = 8000 };

static Page *page_of(const Typing *typing) {
    return typing->stage->view.page;
}

static NodeId focused(const Typing *typing) {
    return page_marks(page_of(typing))->now.focused;
}

static bool takes_keys(const Tree *tree, NodeId control) {
    FieldType type = control ? field_type(tree, control) : FIELD_NONE;
    return (type == FIELD_SELECT ||
            (type <= FIELD_TIME && !field_attribute(tree, control, "readonly").data)) &&
           !state_is_disabled(tree, control);
}

static void show_change(Typing *typing, bool restyles) {
    View *view = &typing->stage->view;
    if (restyles) {
        marks_note_change(page_marks(view->page), focused(typing));
        stage_apply_changes(typing->stage);
    }
    Painter painter = view_painter(view);
    const Box *box = control_box(&view->page->layout, view->page->visitor->fields.edited);
    if (box && field_type(&view->page->tree, box->node) <= FIELD_AREA)
        field_scroll_to_caret(&painter, box);
    marks_note_repaint(page_marks(view->page), focused(typing));
}

static void move_caret(Typing *typing, size_t offset) {
    Fields *fields = &page_of(typing)->visitor->fields;
    fields->caret = fields->anchor = offset;
    show_change(typing, false);
}

/* NULL for a <select>, and when there is no room. */
static Field *open_field(Typing *typing, NodeId control) {
    Page *page = page_of(typing);
    bool is_new = !fields_find(&page->visitor->fields, control);
    Field *field =
        field_type(&page->tree, control) <= FIELD_RANGE
            ? values_open(page_marks(page), control, page_document_of(page, control), page->visitor->visit)
            : NULL;
    if (field && is_new)
        editing_note(page_marks(page), field);
    if (field && page->visitor->fields.edited != control) {
        marks_note_repaint(page_marks(page), control);
        page->visitor->fields.edited = control;
        page->visitor->fields.caret = page->visitor->fields.anchor = field->length;
    }
    return field;
}

static void drop_complaint(Typing *typing) {
    if (typing->ui->notice.below.width)
        notice_remove(&typing->ui->notice);
}

static void end(Typing *typing) {
    View *view = &typing->stage->view;
    if (view->page->visitor->fields.edited)
        marks_note_repaint(page_marks(view->page), view->page->visitor->fields.edited);
    view->page->visitor->fields.edited = 0;
    typing->is_on = false;
    typing->pressed = 0;
    overlay_hide(&typing->ui->panel.overlay);
    typing->ui->panel_shrinks_page = false;
    ui_arrange(typing->ui);
    view_scroll_to(view, view->wanted.scroll);
}

void typing_follow(Typing *typing) {
    View *view = &typing->stage->view;
    if (!typing->is_on)
        return;
    NodeId control = view->page->is_ready ? focused(typing) : 0;
    if (!takes_keys(&view->page->tree, control)) {
        end(typing);
        return;
    }
    bool had_caret = view->page->visitor->fields.edited,
         is_read_anew = open_field(typing, control) && !had_caret;
    Panel *panel = &typing->ui->panel;
    int height = panel_height(panel);
    if (typing->shows_keys)
        keyboard_build(&typing->keyboard, panel, view, control);
    ui_arrange(typing->ui);
    if (!typing->shows_keys || (height == panel_height(panel) && !is_read_anew))
        return;
    control_reveal(view, control);
    /* What does not scroll gets out from behind the keys only in a lower page. */
    Rect place = control_place(view, control), visible = view_visible_rect(view);
    typing->ui->panel_shrinks_page |=
        place.height < visible.height && rect_bottom(place) > rect_bottom(visible);
}

void typing_note_choice(Typing *typing, NodeId control) {
    Page *page = page_of(typing);
    if (!control_form(&page->tree, control))
        return;
    page->visitor->changes.is_filling_in = true;
    page->visitor->changes.loss = LOSS_NONE;
}

static void set_slider(Typing *typing, NodeId slider, double value) {
    Page *page = page_of(typing);
    Field *field = open_field(typing, slider);
    char buffer[32];
    Writer number = writer_over(buffer, sizeof buffer);
    writer_format(&number, "%.12g", values_on_step(&page->tree, slider, value));
    if (field)
        editing_set(page_marks(page), field, writer_text(&number));
    typing_note_choice(typing, slider);
    page->visitor->fields.edited = 0;
    stage_lay_out(typing->stage);
}

static void slide(Typing *typing, NodeId slider, Point on_page) {
    const Tree *tree = &page_of(typing)->tree;
    Rect place = control_place(&typing->stage->view, slider);
    double least = values_number(tree, slider, "min", 0), most = values_number(tree, slider, "max", 100);
    double share = (on_page.x - place.x - place.height / 2.0) / int_max(1, place.width - place.height);
    set_slider(typing, slider, least + share * (most - least));
}

/* A tap on the caret selects the word there. */
static void place_caret(Typing *typing, NodeId control, Point on_page, bool had_caret) {
    View *view = &typing->stage->view;
    const Box *box = control_box(&view->page->layout, control);
    Rect place = control_place(view, control);
    if (!box || !rect_contains(place, on_page))
        return;
    Painter painter = view_painter(view);
    Rect own = area_snapped(box->area);
    Fields *fields = &view->page->visitor->fields;
    size_t offset =
        field_offset_at(&painter, box, (Point){on_page.x - place.x + own.x, on_page.y - place.y + own.y});
    bool selects = had_caret && offset == fields->caret && offset == fields->anchor;
    move_caret(typing, offset);
    if (selects)
        editing_select_word(fields, fields_find(fields, control));
}

void typing_begin(Typing *typing, NodeId control, const Point *on_page, bool shows_keys) {
    Page *page = page_of(typing);
    FieldType type = control ? field_type(&page->tree, control) : FIELD_NONE;
    bool had_caret = control == focused(typing) && typing->is_on && typing->shows_keys;
    if (!had_caret) {
        drop_complaint(typing);
        end(typing);
        typing->keyboard.screenful = 0;
        typing->keyboard.accented = 0;
        typing->keyboard.is_shifted = typing->keyboard.shows_symbols = false;
    }
    stage_focus(typing->stage, control);
    if (type == FIELD_RANGE && on_page)
        slide(typing, control, *on_page);
    if (!takes_keys(&page->tree, control))
        return;
    if (type != FIELD_SELECT && !open_field(typing, control)) {
        typing_complain(typing, control, SLICE(N_("There is no room to type here.")));
        return;
    }
    typing->is_on = true;
    /* A page that asks for no keyboard has a scanner, or keys of its own. */
    typing->shows_keys =
        shows_keys &&
        (type > FIELD_AREA || !slice_is(field_attribute(&page->tree, control, "inputmode"), "none"));
    if (type <= FIELD_AREA && on_page)
        place_caret(typing, control, *on_page, had_caret);
    typing_follow(typing);
}

void typing_complain(Typing *typing, NodeId control, Slice why) {
    View *view = &typing->stage->view;
    bool is_seen = control_reveal(view, control);
    notice_show(&typing->ui->notice, why, COMPLAINT_STAYS);
    typing->ui->notice.below = is_seen ? control_place(view, control) : (Rect){0};
}

static void choose(Typing *typing, Field *field, NodeId option) {
    Marks *marks = page_marks(page_of(typing));
    NodeId control = focused(typing);
    if (field) {
        char buffer[1024];
        Writer value = writer_over(buffer, sizeof buffer);
        control_write_option(marks->tree, option, false, &value);
        show_change(typing, editing_set(marks, field, writer_text(&value)));
        return;
    }
    state_choose(marks, control, option);
    typing_note_choice(typing, control);
    stage_apply_changes(typing->stage);
    if (!field_attribute(marks->tree, control, "multiple").data)
        end(typing);
}

static void turn_wheel(Typing *typing, Field *field, int part, int by) {
    Page *page = page_of(typing);
    int parts[3] = {0};
    char buffer[32];
    Writer value = writer_over(buffer, sizeof buffer);
    keyboard_read_wheels(&typing->stage->view, field->node, parts);
    parts[part] += by;
    editing_write_parts(field_type(&page->tree, field->node), parts, &value);
    show_change(typing, editing_set(page_marks(page), field, writer_text(&value)));
}

static TypingResult edit(Typing *typing, Field *field, int action) {
    Marks *marks = page_marks(page_of(typing));
    FieldType type = field_type(marks->tree, field->node);
    drop_complaint(typing);
    typing->has_typed = page_of(typing)->visitor->changes.is_filling_in = true;
    if (action == ACTION_ENTER && type < FIELD_AREA)
        return TYPING_SUBMITS;
    if (action == ACTION_ENTER && type > FIELD_AREA) {
        turn_wheel(typing, field, 0, 0);
        end(typing);
    } else if (action > 0 || action == ACTION_ENTER) {
        show_change(typing, editing_insert(marks, field, action > 0 ? (uint32_t)action : '\n'));
        typing->keyboard.is_shifted &= typing->keyboard.shows_symbols;
    } else if (action == ACTION_ERASE) {
        show_change(typing, editing_erase(marks, field));
    } else if (action == ACTION_CLEAR) {
        show_change(typing, editing_set(marks, field, SLICE("")));
    } else if (action <= ACTION_TURN) {
        turn_wheel(typing, field, (ACTION_TURN - action) / 2, (ACTION_TURN - action) % 2 ? -1 : 1);
    }
    return TYPING_TAKES;
}

static TypingResult act(Typing *typing, int action) {
    Keyboard *keyboard = &typing->keyboard;
    Field *field = open_field(typing, focused(typing));
    keyboard->accented = 0;
    switch (action) {
    case ACTION_CLOSE: end(typing); break;
    case ACTION_SHIFT: keyboard->is_shifted = !keyboard->is_shifted; break;
    case ACTION_SYMBOLS:
        keyboard->shows_symbols = !keyboard->shows_symbols;
        keyboard->is_shifted = false;
        break;
    case ACTION_LAYOUT: keyboard->layout++; break;
    case ACTION_EARLIER: keyboard->screenful--; break;
    case ACTION_LATER: keyboard->screenful++; break;
    default:
        if (action <= ACTION_OPTION)
            choose(typing, field, (NodeId)(ACTION_OPTION - action));
        else if (field)
            return edit(typing, field, action);
    }
    return TYPING_TAKES;
}

static void hold(void *context) {
    Typing *typing = context;
    uint32_t letter = typing->pressed > 0 ? unicode_lower((uint32_t)typing->pressed) : 0;
    typing_follow(typing);
    if (typing->pressed == ACTION_ERASE) {
        act(typing, ACTION_ERASE);
        timer_set(&typing->hold_timer, ERASE_REPEAT);
    } else if (typing->pressed && layouts_accents_of(letter).length) {
        typing->keyboard.accented = letter;
        typing->pressed = 0;
        panel_release(&typing->ui->panel);
    }
}

static TypingResult release(Typing *typing) {
    int action = typing->pressed;
    typing->pressed = 0;
    typing->has_finger = typing->slides = false;
    panel_release(&typing->ui->panel);
    timer_stop(&typing->hold_timer);
    return action && typing->is_on ? act(typing, action) : TYPING_TAKES;
}

static TypingResult grip_slider(Typing *typing, int64_t finger, Point point) {
    const View *view = &typing->stage->view;
    Page *page = view->page;
    bool is_on_page = page->is_ready && point.y < view_viewport(view).height;
    LinkId link =
        is_on_page ? hit_test(&page->list, view_page_point(view, point), view->wanted.scroll, 0) : 0;
    NodeId node = link ? layout_link(&page->layout, link)->node : 0;
    if (!node || field_type(&page->tree, node) != FIELD_RANGE ||
        state_is_behind_dialog(page_marks(page), node))
        return TYPING_PASSES;
    Point on_page = view_page_point(view, point);
    typing_begin(typing, node, &on_page, false);
    typing->has_finger = typing->slides = true;
    typing->finger = finger;
    return TYPING_TAKES;
}

static TypingResult touch(Typing *typing, const Input *input) {
    View *view = &typing->stage->view;
    Point point = display_upright_point(&typing->stage->display, input->point);
    if (input->kind != INPUT_PRESS) {
        if (!typing->has_finger || input->finger != typing->finger)
            return TYPING_PASSES;
        if (input->kind == INPUT_CANCEL)
            typing->pressed = 0;
        else if (typing->slides && field_type(&view->page->tree, focused(typing)) == FIELD_RANGE)
            slide(typing, focused(typing), view_page_point(view, point));
        return input->kind == INPUT_MOVE ? TYPING_TAKES : release(typing);
    }
    if (views_at(view->all, point) != &typing->ui->panel.overlay.view)
        return grip_slider(typing, input->finger, point);
    /* A quick typist's next finger lands before the last has left. */
    if (release(typing) == TYPING_SUBMITS)
        return TYPING_SUBMITS;
    typing_follow(typing);
    typing->has_finger = true;
    typing->finger = input->finger;
    typing->pressed = panel_press(&typing->ui->panel, point);
    timer_set(&typing->hold_timer, LONG_PRESS);
    return TYPING_TAKES;
}

void typing_focus_first(Typing *typing) {
    Page *page = page_of(typing);
    bool is_new = page->visitor->visit != typing->visit;
    typing->visit = page->visitor->visit;
    NodeId control = is_new && page->is_ready && !focused(typing) ? control_after(page, 0, "autofocus") : 0;
    if (control)
        typing_begin(typing, control, NULL, false);
}

static TypingResult tab_on(Typing *typing) {
    View *view = &typing->stage->view;
    NodeId next = control_after(view->page, focused(typing), NULL);
    if (!next)
        return TYPING_PASSES;
    view->wanted.focused = control_link(&view->page->layout, next);
    typing_begin(typing, next, NULL, typing->shows_keys);
    view->page->visitor->fields.anchor = 0;
    control_reveal(view, next);
    return TYPING_TAKES;
}

/* Whether the caret can go no further that way. A control without one is always at its end. */
static bool is_at_end(const Typing *typing, Key key) {
    const Page *page = page_of(typing);
    const Field *field = fields_find(&page->visitor->fields, focused(typing));
    FieldType type = field_type(&page->tree, focused(typing));
    return !field || type > FIELD_AREA || (key == KEY_DOWN && type != FIELD_AREA) ||
           page->visitor->fields.caret == field->length;
}

/* Arrows walk over the keys on the screen, so that a keypad can type. Down and Right lead there from the
 * field, Up leads back, and Back puts them away. */
static TypingResult walk_keys(Typing *typing, Key key) {
    Overlay *keys = &typing->ui->panel.overlay;
    if (!overlay_is_shown(keys))
        return TYPING_PASSES;
    if (key == KEY_BACK || (keys->ring && key == KEY_ENTER))
        return act(typing, key == KEY_BACK ? ACTION_CLOSE : panel_action(&typing->ui->panel, keys->ring));
    if (keys->ring ? key > KEY_RIGHT : (key != KEY_DOWN && key != KEY_RIGHT) || !is_at_end(typing, key))
        return TYPING_PASSES;
    LinkId next = overlay_link_beside(keys, key);
    /* Down alone must get out of the last row. */
    overlay_ring(keys, next || key == KEY_UP ? next : overlay_link_beside(keys, KEY_RIGHT));
    return TYPING_TAKES;
}

static void step_slider(Typing *typing, NodeId slider, int direction) {
    Page *page = page_of(typing);
    double range =
        values_number(&page->tree, slider, "max", 100) - values_number(&page->tree, slider, "min", 0);
    double step = fmax(values_number(&page->tree, slider, "step", 1), range / 20), value = 0;
    char buffer[32];
    Writer text = writer_over(buffer, sizeof buffer);
    values_write(page_marks(page), slider, &text);
    values_read_number(writer_text(&text), &value);
    set_slider(typing, slider, value + direction * step);
}

static TypingResult press_key(Typing *typing, Key key) {
    View *view = &typing->stage->view;
    const Field *field = fields_find(&view->page->visitor->fields, focused(typing));
    const Box *box = control_box(&view->page->layout, focused(typing));
    Painter painter = view_painter(view);
    if (key == KEY_TAB || key == KEY_ESCAPE)
        return key == KEY_TAB ? tab_on(typing) : act(typing, ACTION_CLOSE);
    if (!field || !control_link(&view->page->layout, field->node))
        return TYPING_PASSES;
    switch (key) {
    case KEY_SPACE: return act(typing, ' ');
    case KEY_ENTER: return act(typing, ACTION_ENTER);
    case KEY_BACKSPACE: return act(typing, ACTION_ERASE);
    case KEY_LEFT:
    case KEY_RIGHT:
        move_caret(typing, editing_step(field, view->page->visitor->fields.caret, key == KEY_LEFT ? -1 : 1));
        break;
    case KEY_HOME:
    case KEY_END: move_caret(typing, key == KEY_HOME ? 0 : field->length); break;
    case KEY_UP:
    case KEY_DOWN:
        if (!box || field_type(&view->page->tree, field->node) != FIELD_AREA)
            return TYPING_PASSES;
        move_caret(typing, field_offset_beside(&painter, box, key == KEY_UP ? -1 : 1));
        break;
    default: return TYPING_PASSES;
    }
    return TYPING_TAKES;
}

/* The control that a character from a real keyboard or a scanner would go to, or 0. */
static NodeId control_for_text(const Typing *typing) {
    Page *page = page_of(typing);
    if (!page->is_ready)
        return 0;
    NodeId control = focused(typing) ? focused(typing) : control_after(page, 0, "autofocus");
    return takes_keys(&page->tree, control) ? control : 0;
}

bool typing_takes_text(const Typing *typing) {
    return control_for_text(typing);
}

TypingResult typing_input(Typing *typing, const Input *input) {
    typing_follow(typing);
    if (input_is_touch(input))
        return touch(typing, input);
    if (input->kind == INPUT_TEXT && !typing->is_on && control_for_text(typing))
        typing_begin(typing, control_for_text(typing), NULL, false);
    NodeId control = page_of(typing)->is_ready ? focused(typing) : 0;
    if (input->kind == INPUT_KEY && (input->key == KEY_LEFT || input->key == KEY_RIGHT) && control &&
        field_type(&page_of(typing)->tree, control) == FIELD_RANGE) {
        step_slider(typing, control, input->key == KEY_LEFT ? -1 : 1);
        return TYPING_TAKES;
    }
    if (!typing->is_on)
        return TYPING_PASSES;
    if (input->kind == INPUT_TEXT)
        overlay_ring(&typing->ui->panel.overlay, 0);
    if (input->kind == INPUT_TEXT || input->character == ' ')
        return act(typing, (int)input->character);
    if (input->kind != INPUT_KEY)
        return TYPING_PASSES;
    TypingResult walked = walk_keys(typing, input->key);
    return walked != TYPING_PASSES ? walked : press_key(typing, input->key);
}

void typing_start(Typing *typing, Ui *ui) {
    Stage *stage = typing->stage = ui->stage;
    typing->ui = ui;
    loop_add_timer(stage->views.loop, &typing->hold_timer, hold, typing);
}

void typing_forget(Typing *typing) {
    typing->has_typed = false;
    changes_forget_all(&page_of(typing)->visitor->changes);
    if (!typing->is_on && !page_of(typing)->visitor->fields.count)
        return;
    end(typing);
    typing->keyboard.layout = 0;
    values_forget(&page_of(typing)->visitor->fields);
    view_invalidate(&typing->stage->view);
}
