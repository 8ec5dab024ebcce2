/* What other code asks of the compositor. Its frames are made in stage_frame.c. */
#include "shell/compositor/stage.h"

#include "document/page/pipeline.h"
#include "shell/compositor/change.h"
#include "shell/compositor/display.h"
#include "shell/compositor/supply.h"

void stage_start(Stage *stage, Page *page, Loop *loop) {
    stage->views = (Views){.engine = page->engine, .loop = loop};
    view_open(&stage->view, &stage->views, page, LEVEL_PAGE);
    gestures_start(&stage->gestures, &stage->view);
    stage->playback.views = &stage->views;
    loop_add_timer(loop, &stage->frame_timer, NULL, NULL);
    loop_add_timer(loop, &stage->data_timer, NULL, NULL);
    loop_add_timer(loop, &stage->hold_timer, NULL, NULL);
}

void stage_close(Stage *stage) {
    while (stage->views.first)
        view_close(stage->views.first);
    display_close(&stage->display);
}

bool stage_attach(Stage *stage, Bitmap screen, int degrees) {
    bool is_attached = display_attach(&stage->display, screen, degrees);
    stage->view.wanted.place = bitmap_rect(&stage->display.upright);
    stage->views.finger = finger_size(display_size(&stage->display));
    stage_invalidate(stage);
    return is_attached;
}

void stage_close_view(Stage *stage, View *view) {
    gestures_forget(&stage->gestures, view);
    view_close(view);
}

void stage_invalidate(Stage *stage) {
    stage->display.is_invalid = true;
    FOR_EACH_VIEW(&stage->views, view)
        view_invalidate(view);
}

void stage_hold(Stage *stage, int64_t patience) {
    bool has_frame = stage->display.frames && !stage->display.shows_blank;
    if (!patience)
        timer_stop(&stage->hold_timer);
    else if (has_frame && !stage->views.engine->jobs.waits &&
             (!timer_is_set(&stage->hold_timer) || patience > PICTURE_PATIENCE))
        timer_set(&stage->hold_timer, patience);
}

bool stage_awaits_pictures(const Stage *stage) {
    return !stage->views.is_blank &&
           (supply_is_due(&stage->view, false) || playback_awaits_frames(&stage->view));
}

void stage_renew_zones(Stage *stage) {
    FOR_EACH_VIEW(&stage->views, view) {
        Staleness staleness = view->level == LEVEL_IN_ZONE && view->page->is_ready
                                  ? page_files_staleness(&view->page->files)
                                  : STALE_NOTHING;
        if (staleness == STALE_NOTHING || stage->views.is_moving)
            continue;
        view_renew(view);
        stage_hold(stage, PICTURE_PATIENCE);
    }
}

void stage_finish_layout(Stage *stage) {
    Page *page = stage->view.page;
    if (!page->layout.is_partial)
        return;
    Rect first_screen = {0, 0, page->setup.viewport.width, page->setup.viewport.height};
    uint64_t before = display_list_fingerprint(&page->list, first_screen);
    page_lay_out(page, EXTENT_WHOLE);
    if (display_list_fingerprint(&page->list, first_screen) != before)
        view_invalidate(&stage->view);
    callback_run(stage->after_layout);
}

void stage_renew_links(Stage *stage) {
    if (stage->view.wanted.focused)
        stage_leave_layout(stage);
    page_lay_out(stage->view.page, EXTENT_WHOLE);
}

void stage_leave_layout(Stage *stage) {
    gestures_forget(&stage->gestures, &stage->view);
    view_leave_layout(&stage->view);
}

void stage_enter_layout(Stage *stage) {
    stage->entered_at = stage->views.loop->now;
    view_enter_layout(&stage->view);
}

static void take_new_boxes(Stage *stage) {
    stage_leave_layout(stage);
    view_scroll_to(&stage->view, stage->view.wanted.scroll);
    view_enter_layout(&stage->view);
}

void stage_lay_out(Stage *stage) {
    view_press(&stage->view, 0, 0);
    page_lay_out(stage->view.page, EXTENT_WHOLE);
    take_new_boxes(stage);
}

void stage_apply_changes(Stage *stage) {
    stage_finish_layout(stage);
    /* A pressed box has colours of its own, which are none of those that are compared. */
    view_press(&stage->view, 0, 0);
    if (page_apply_changes(stage->view.page))
        take_new_boxes(stage);
}

void stage_focus(Stage *stage, NodeId element) {
    Marks *marks = page_marks(stage->view.page);
    marks_attend(marks, (Attention){marks->now.target, element, stage->view.wanted.focused != 0});
    stage_apply_changes(stage);
}

void stage_begin_transition(Stage *stage, Transition transition) {
    if (engine_moves(stage->views.engine) && stage->display.frames && !stage->display.shows_blank)
        display_begin_fade(&stage->display, transition);
}
