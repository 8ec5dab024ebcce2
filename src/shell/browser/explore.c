#include "shell/browser/explore.h"

#include "engine/scene/hit_test.h"

#include <stdlib.h>

enum { QUICK = 300 }; /* milliseconds */

static void point_out(void *context) {
    Explorer *explorer = context;
    Ui *ui = explorer->narrator->ui;
    Overlay *overlay = ui_overlay_at(ui, explorer->point), *ringed = ui_ringed(ui);
    Point corner = overlay ? view_corner(&overlay->view) : (Point){0};
    Point within = {explorer->point.x - corner.x, explorer->point.y - corner.y};
    LinkId link = overlay ? hit_test(&overlay->view.page->list, within, (Point){0}, 0) : 0;
    if (!explorer->narrator->stops || (overlay && (!link || link == overlay->ring)))
        return;
    if (ringed)
        overlay_ring(ringed, 0);
    if (!overlay) {
        narrator_touch(explorer->narrator, explorer->point);
        return;
    }
    narrator_hush(explorer->narrator);
    overlay_ring(overlay, link);
}

void explore_start(Explorer *explorer, Narrator *narrator) {
    *explorer = (Explorer){narrator, .pressed_at = NEVER};
    loop_add_timer(narrator->ui->stage->views.loop, &explorer->timer, point_out, explorer);
}

bool explore_touch(Explorer *explorer, Input *input) {
    const Stage *stage = explorer->narrator->ui->stage;
    int64_t now = stage->views.loop->now;
    if (input->kind != INPUT_PRESS && explorer->pressed_at == NEVER)
        return false;
    explorer->point = display_upright_point(&stage->display, input->point);
    if (input->kind == INPUT_PRESS) {
        explorer->is_second = timer_is_set(&explorer->timer);
        explorer->start = explorer->point;
        explorer->pressed_at = now;
        timer_set(&explorer->timer, QUICK);
        return false;
    }
    bool is_quick = now - explorer->pressed_at < QUICK;
    if (!is_quick)
        point_out(explorer);
    if (input->kind == INPUT_MOVE)
        return false;
    int across = explorer->point.x - explorer->start.x;
    bool is_swipe = abs(across) > stage->views.finger,
         is_key = is_quick && input->kind == INPUT_RELEASE && (is_swipe || explorer->is_second);
    explorer->pressed_at = NEVER;
    timer_set(&explorer->timer, is_quick && !is_key ? QUICK : NEVER);
    bool is_in_row = ui_ringed(explorer->narrator->ui);
    Key onwards = is_in_row ? KEY_RIGHT : KEY_DOWN, backwards = is_in_row ? KEY_LEFT : KEY_UP;
    *input = (Input){.kind = INPUT_KEY, .key = !is_swipe ? KEY_ENTER : across > 0 ? onwards : backwards};
    return is_key;
}
