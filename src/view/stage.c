#include "view/stage.h"

#include "page/pipeline.h"
#include "view/repaint.h"

enum { SHORTAGE_NOTICE_STAYS = 15000 };

void stage_start(Stage *stage, Page *page, Loop *loop) {
    view_start(&stage->view, page, loop);
    gestures_start(&stage->gestures, &stage->view);
    arrivals_start(&stage->arrivals, &stage->view, stage->waits_for_pictures);
    stage->pdf_arrivals.view = stage->playback.view = &stage->view;
    movement_start(&stage->movement, &stage->view);
    animations_start(&stage->animations, &stage->view);
    loop_add_timer(loop, &stage->hold_timer, NULL, NULL);
    loop_add_timer(loop, &stage->retry_timer, NULL, NULL);
}

static void report_shortage(View *view) {
    const Page *page = view->page;
    if (!page_shortage(page) || page->layout.is_partial)
        return;
    char buffer[sizeof view->wanted.notice];
    Writer text = writer_over(buffer, sizeof buffer);
    page_report_shortage(page, &text);
    /* If nothing fitted, the notice is all that there is to see. */
    view_notify(view, writer_text(&text), page->layout.root ? SHORTAGE_NOTICE_STAYS : NEVER);
}

void stage_finish_layout(Stage *stage) {
    Page *page = stage->view.page;
    if (!page->layout.is_partial)
        return;
    Rect first_screen = {0, 0, page->viewport.width, page->viewport.height};
    uint64_t before = display_list_fingerprint(&page->list, first_screen);
    page_lay_out(page, EXTENT_WHOLE);
    if (display_list_fingerprint(&page->list, first_screen) != before)
        view_invalidate(&stage->view);
    report_shortage(&stage->view);
    callback_run(stage->after_layout);
}

void stage_renew_links(Stage *stage) {
    if (stage->view.wanted.focused)
        stage_leave_layout(stage);
    page_lay_out(stage->view.page, EXTENT_WHOLE);
}

void stage_leave_layout(Stage *stage) {
    gestures_cancel(&stage->gestures);
    stage->view.wanted.focused = 0;
    stage->view.wanted.highlight = (Slice){0};
    view_invalidate(&stage->view);
}

/* Links are numbered anew by each layout. */
static void ring_focused_link(View *view) {
    const Layout *layout = &view->page->layout;
    const Attention *attention = &page_marks(view->page)->now;
    for (LinkId id = 1; attention->is_focus_visible && !view->wanted.focused && id < layout->links.count;
         id++)
        if (layout_link(layout, id)->node == attention->focused)
            view->wanted.focused = id;
}

/* A picture by itself has no text to stand in for it. */
static void report_lost_picture(View *view) {
    Pictures *pictures = &view->page->engine->pictures;
    const PageFile *file = page_own_picture(view->page);
    const PictureFailure *failure = file ? pictures_failure(pictures, page_file_key(file)) : NULL;
    if (!failure)
        return;
    char buffer[sizeof view->wanted.notice];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_put_string(&text, "This picture ");
    decode_write_fault(failure->fault, &pictures->rules, &text);
    writer_put_byte(&text, '.');
    view_notify(view, writer_text(&text), NEVER);
}

void stage_enter_layout(Stage *stage) {
    stage->entered_at = stage->view.loop->now;
    ring_focused_link(&stage->view);
    report_lost_picture(&stage->view);
    report_shortage(&stage->view);
}

static void take_new_boxes(Stage *stage) {
    stage_leave_layout(stage);
    view_scroll_to(&stage->view, stage->view.wanted.scroll);
    ring_focused_link(&stage->view);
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

void stage_hold(Stage *stage, int64_t patience) {
    bool has_frame = stage->view.frames && !stage->view.shown.is_blank;
    if (!patience)
        timer_stop(&stage->hold_timer);
    else if (has_frame && !stage->waits_for_pictures &&
             (!timer_is_set(&stage->hold_timer) || patience > PICTURE_PATIENCE))
        timer_set(&stage->hold_timer, patience);
}

bool stage_awaits_pictures(const Stage *stage) {
    return arrivals_are_due(&stage->arrivals) || pdf_arrivals_are_due(&stage->pdf_arrivals) ||
           playback_awaits_frames(&stage->playback);
}

static bool is_held(Stage *stage) {
    if (!timer_is_set(&stage->hold_timer))
        return false;
    arrivals_wish_for_frame(&stage->arrivals);
    if (stage->view.wanted.is_blank ||
        (!stage_awaits_pictures(stage) && !stage->view.page->pictures.has_lost))
        timer_stop(&stage->hold_timer);
    return timer_is_set(&stage->hold_timer);
}

/* A picture of a whole long page has more than the cache holds, and is painted bit by bit. */
static void wait_for_frame(Stage *stage) {
    Page *page = stage->view.page;
    arrivals_wait_for_frame(&stage->arrivals);
    if (view_viewport(&stage->view).height > page->viewport.height || !page->pictures.pdf.want_count)
        return;
    while (pdf_arrivals_wait(&stage->pdf_arrivals))
        continue;
}

static bool follow_news_of_clips(Stage *stage) {
    bool has_news = !gestures_are_under_way(&stage->gestures) && playback_take_news(&stage->playback);
    if (has_news)
        callback_run(stage->after_answers);
    return has_news;
}

static void paint(Stage *stage) {
    Page *page = stage->view.page;
    /* A clip's box must have its size before its first frame is asked for. */
    follow_news_of_clips(stage);
    callback_run(stage->before_frame);
    /* Pressing or ticking may have made styles with new backgrounds. */
    if (page->is_ready)
        page_pictures_measure_backgrounds(&page->pictures);
    movement_advance(&stage->movement);
    playback_advance(&stage->playback);
    if (stage->waits_for_pictures)
        wait_for_frame(stage);
    if (is_held(stage))
        return;
    bypass_begin_frame(&stage->bypass, &stage->view);
    Damage damage = repaint_view(&stage->view);
    playback_note_painted(&stage->playback);
    /* A frame that has lost a picture is about to be replaced whole. */
    if (damage.count && stage->present && !page->pictures.has_lost)
        stage->present(stage->present_context, damage.rects, damage.count);
    bypass_end_frame(&stage->bypass, &stage->view);
}

/* These three return whether there is something new to paint. */
static bool advance_pdfs(Stage *stage) {
    PdfArrivals *arrivals = &stage->pdf_arrivals;
    arrivals->is_moving = stage->arrivals.is_moving;
    unsigned news = stage->waits_for_pictures ? pdf_arrivals_wait(arrivals) : pdf_arrivals_advance(arrivals);
    if (!news && stage->waits_for_pictures)
        news = pdf_arrivals_link(arrivals);
    if (news & NEWS_LINKS)
        stage_renew_links(stage);
    if (news & NEWS_ANSWERS)
        callback_run(stage->after_answers);
    return news;
}

static bool advance_clips(Stage *stage) {
    Players *players = players_of(&stage->view);
    bool has_ending = players->has_ending;
    players->has_ending = false;
    bool has_news = follow_news_of_clips(stage);
    if (has_ending)
        callback_run(stage->after_clip);
    return has_news || has_ending;
}

/* A page that has gone without one of those files is written again. */
static bool advance_retries(Stage *stage) {
    Page *page = stage->view.page;
    Retries *retries = &page->engine->retries;
    if (!retries->list || gestures_are_under_way(&stage->gestures))
        return false;
    bool has_news = false;
    for (uint64_t key; (key = retries_take_due(retries, stage->view.loop->now));) {
        engine_retry(page->engine, key);
        has_news |= page_files_include(&page->files, key);
    }
    stage->retry_timer.due = retries->next_due;
    if (has_news)
        callback_run(stage->after_answers);
    return has_news && stage->after_answers.run;
}

/* The first screen's pictures come before the rest of a long page, unless they take long. */
static bool puts_off_layout(const Stage *stage, bool has_news) {
    bool is_early = stage->view.loop->now < stage->entered_at + PICTURE_PATIENCE;
    return stage->view.page->layout.is_partial && !stage->waits_for_pictures && is_early &&
           (has_news || arrivals_are_near(&stage->arrivals));
}

static bool advance(Stage *stage) {
    Page *page = stage->view.page;
    animations_time(&stage->animations);
    stage->arrivals.is_moving = gestures_are_under_way(&stage->gestures);
    bool has_news =
        stage->waits_for_pictures ? arrivals_wait(&stage->arrivals) : arrivals_advance(&stage->arrivals);
    if (page->pictures.has_lost) {
        stage_lay_out(stage);
        report_lost_picture(&stage->view);
        callback_run(stage->after_layout);
        return true;
    }
    has_news |= advance_pdfs(stage);
    has_news |= advance_clips(stage);
    has_news |= advance_retries(stage);
    /* The rest of a long PDF can wait for its first screen. */
    if (page->markup.pdf.view && stage_awaits_pictures(stage) && !has_news)
        return false;
    if (page->markup.pdf.view && has_news)
        return true;
    if (puts_off_layout(stage, has_news))
        return has_news;
    has_news |= page->layout.is_partial;
    stage_finish_layout(stage);
    return has_news;
}

void stage_show(Stage *stage) {
    do
        paint(stage);
    while (advance(stage));
}
