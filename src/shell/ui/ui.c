#include "shell/ui/ui.h"

void ui_start(Ui *ui, Stage *stage) {
    ui->stage = stage;
    toolbar_start(&ui->toolbar, stage);
    notice_start(&ui->notice, stage);
    alert_start(&ui->alert, stage);
    pattern_start(&ui->pattern, stage);
    dialog_start(&ui->dialog, stage);
    panel_start(&ui->panel, stage);
    chooser_start(&ui->chooser, stage);
}

static Size room_above(const Ui *ui, int panel_height) {
    Rect screen = wall_place(&ui->stage->display.wall, display_size(&ui->stage->display));
    return (Size){screen.width, screen.height - (panel_height ? panel_height : toolbar_height(&ui->toolbar))};
}

void ui_arrange(Ui *ui) {
    Size room = room_above(ui, panel_height(&ui->panel));
    const Display *display = &ui->stage->display;
    Size screen = display_size(display);
    Rect whole = wall_place(&display->wall, screen);
    ui->stage->view.wanted.place = (Rect){whole.x, whole.y, room.width, room.height};
    ui->stage->view.window =
        display->wall.part ? (Rect){-whole.x, -whole.y, screen.width, screen.height} : (Rect){0};
}

Size ui_page_size(const Ui *ui) {
    return room_above(ui, ui->panel_shrinks_page ? panel_height(&ui->panel) : 0);
}

void ui_follow(Ui *ui) {
    ui_arrange(ui);
    toolbar_follow(&ui->toolbar, panel_height(&ui->panel));
    notice_follow(&ui->notice);
    dialog_follow(&ui->dialog);
    pattern_follow(&ui->pattern);
    alert_follow(&ui->alert);
}

#define KEYED_OVERLAYS(ui) \
    { &(ui)->chooser.cover, &(ui)->panel.overlay, &(ui)->toolbar.bar, &(ui)->dialog.cover, NULL }

Overlay *ui_ringed(Ui *ui) {
    Overlay **overlay = (Overlay *[])KEYED_OVERLAYS(ui);
    while (*overlay && !(*overlay)->ring)
        overlay++;
    return *overlay;
}

Overlay *ui_overlay_at(Ui *ui, Point upright) {
    Overlay **overlay = (Overlay *[])KEYED_OVERLAYS(ui);
    while (*overlay && &(*overlay)->view != views_at(&ui->stage->views, upright))
        overlay++;
    return *overlay;
}
