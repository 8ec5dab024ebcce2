/* All of Placard's own documents around a page, and the room that they leave it. */
#pragma once

#include "shell/ui/alert.h"
#include "shell/ui/chooser.h"
#include "shell/ui/dialog.h"
#include "shell/ui/notice.h"
#include "shell/ui/panel.h"
#include "shell/ui/pattern.h"
#include "shell/ui/toolbar.h"

typedef struct {
    Stage *stage;
    Toolbar toolbar;
    Notice notice;
    Alert alert;
    Dialog dialog;
    Panel panel;
    Chooser chooser;
    Pattern pattern;
    bool panel_shrinks_page;
} Ui;

/* `ui` is zeroed, and must not move afterwards. Its documents are closed with the stage. */
void ui_start(Ui *ui, Stage *stage);
/* Gives the page's view its place. Call when the screen, the toolbar or the panel has changed. */
void ui_arrange(Ui *ui);
/* What the page is laid out for, which a keyboard seldom changes. */
Size ui_page_size(const Ui *ui);
/* Call before each frame. */
void ui_follow(Ui *ui);

/* The foremost of those that take keys, if it has the ring; or if it lies at that point. Else NULL. */
Overlay *ui_ringed(Ui *ui);
Overlay *ui_overlay_at(Ui *ui, Point upright);

static inline bool ui_is_dark(const Ui *ui) {
    return ui->stage->views.is_blank && !ui->alert.text.length;
}
