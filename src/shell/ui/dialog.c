#include "shell/ui/dialog.h"

#include "base/utf8.h"

enum { PATIENCE = 30000 };

static void answer(Dialog *dialog, DialogState state) {
    if (dialog->state == DIALOG_OPEN)
        dialog->state = state;
    timer_stop(&dialog->timer);
}

static void give_up(void *dialog) {
    answer(dialog, DIALOG_CANCELLED);
}

void dialog_start(Dialog *dialog, Stage *stage) {
    dialog->cover = (Overlay){stage, "dialog", .level = LEVEL_BAR};
    loop_add_timer(stage->views.loop, &dialog->timer, give_up, dialog);
}

void dialog_open(Dialog *dialog, Slice text, bool has_choice) {
    text = slice_head(text, sizeof dialog->text - 1);
    string_set(dialog->text, sizeof dialog->text, slice_head(text, utf8_valid_length(text)));
    dialog->has_choice = has_choice;
    dialog->state = DIALOG_OPEN;
    timer_set(&dialog->timer, PATIENCE);
}

bool dialog_take_tap(Dialog *dialog, const Gesture *gesture) {
    if (gesture->view != &dialog->cover.view)
        return false;
    bool accepts = slice_is(overlay_action(&dialog->cover, gesture->link), "ok");
    answer(dialog, accepts ? DIALOG_ACCEPTED : DIALOG_CANCELLED);
    return true;
}

bool dialog_take_key(Dialog *dialog, Key key) {
    if (dialog->state != DIALOG_OPEN || key > KEY_BACK)
        return false;
    bool is_on_cancel = slice_is(overlay_action(&dialog->cover, dialog->cover.ring), "cancel");
    if (key == KEY_ENTER || key == KEY_SPACE)
        answer(dialog, is_on_cancel ? DIALOG_CANCELLED : DIALOG_ACCEPTED);
    else if (key >= KEY_BACKSPACE)
        answer(dialog, DIALOG_CANCELLED);
    else
        overlay_ring(&dialog->cover, overlay_link_beside(&dialog->cover, KEY_TAB));
    return true;
}

void dialog_follow(Dialog *dialog) {
    const Stage *stage = dialog->cover.stage;
    if (dialog->state != DIALOG_OPEN) {
        overlay_hide(&dialog->cover);
        return;
    }
    Values values;
    values_begin(&values);
    values_add_text(&values, values.root, "text", slice_of(dialog->text));
    values_add_number(&values, values.root, "size", stage->views.finger * 2 / 5);
    values_add_number(&values, values.root, "has_choice", dialog->has_choice);
    overlay_show(&dialog->cover, stage->view.wanted.place, &values);
}
