#include "shell/ui/chooser.h"

void chooser_start(Chooser *chooser, Stage *stage) {
    chooser->cover = (Overlay){stage, "chooser", .level = LEVEL_COVER};
}

void chooser_begin(Chooser *chooser, const char *title) {
    chooser->title = title;
    chooser->count = 0;
}

Choice *chooser_add(Chooser *chooser, Slice label, ChoiceState state, int action) {
    chooser->count += chooser->count < (int)COUNT_OF(chooser->choices);
    Choice *choice = &chooser->choices[chooser->count - 1];
    *choice = (Choice){.state = state, .action = action};
    string_set(choice->label, sizeof choice->label, label);
    return choice;
}

void chooser_show(Chooser *chooser) {
    Size screen = display_size(&chooser->cover.stage->display);
    int columns = screen.width < screen.height ? 2
                  : chooser->count > 9         ? 4
                                               : 3,
        rows = (chooser->count + columns - 1) / columns;
    Values values;
    values_begin(&values);
    values_add_text(&values, values.root, "title", slice_of(chooser->title));
    values_add_number(&values, values.root, "columns", columns);
    values_add_number(&values, values.root, "size",
                      int_min(screen.width / (11 * columns), screen.height * 3 / (10 * (rows + 1))));
    Datum *list = datum_add(&values.memory, values.root, SLICE("choices"), DATUM_LIST);
    for (const Choice *choice = chooser->choices; choice < chooser->choices + chooser->count; choice++) {
        Datum *own = datum_add(&values.memory, list, SLICE(""), DATUM_OBJECT);
        values_add_text(&values, own, "label", slice_of(choice->label));
        values_add_text(&values, own, "language", slice_of(choice->language ? choice->language : ""));
        values_add_text(&values, own, "checked",
                        slice_of((const char *[]){"", "false", "true"}[choice->state]));
        values_add_number(&values, own, "action", choice->action);
    }
    overlay_show(&chooser->cover, (Rect){0, 0, screen.width, screen.height}, &values);
}

void chooser_close(Chooser *chooser) {
    chooser->title = NULL;
    overlay_hide(&chooser->cover);
}

int chooser_action(const Chooser *chooser, LinkId link) {
    int action = 0;
    slice_to_integer(overlay_action(&chooser->cover, link), 1, INT32_MAX, &action);
    return action;
}
