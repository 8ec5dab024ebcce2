/* stage_show makes a frame. It prepares the documents, paints them unless it is worth waiting for a
 * picture, and takes what helpers have done meanwhile, until nothing is new. */
#include "shell/compositor/stage_frame.h"
#include "document/page/pipeline.h"
#include "shell/compositor/animations.h"
#include "shell/compositor/awaited.h"
#include "shell/compositor/bypass.h"
#include "shell/compositor/change.h"
#include "shell/compositor/indicator.h"
#include "shell/compositor/movement.h"
#include "shell/compositor/pdf_viewport.h"
#include "shell/compositor/picture_jobs.h"
#include "shell/compositor/repaint.h"
#include "shell/compositor/supply.h"

static void wake_at(Stage *stage, int64_t due) {
    stage->frame_timer.due = time_earlier(stage->frame_timer.due, due);
}

static void write_again(Stage *stage, View *view) {
    if (view == &stage->view)
        callback_run(stage->after_answers);
    else
        view_renew(view);
    /* Its pictures are still to be asked for. */
    view->is_invalid |= view_root(view)->level == LEVEL_HIDDEN;
}

/* Returns whether a document has been written again. */
static bool follow_answers(Stage *stage) {
    Engine *engine = stage->views.engine;
    bool has_news = false;
    if (stage->views.is_moving)
        return false;
    if (stage->playback.is_in_loop)
        players_learn(&engine->players);
    FOR_EACH_VIEW(&stage->views, view) {
        bool has_faults = playback_take_faults(view);
        if (!supply_has_answers(view, &stage->frame_timer.due) && !has_faults)
            continue;
        view->page->asker.unanswered = 0;
        write_again(stage, view);
        has_news = true;
    }
    return has_news;
}

/* A document that has gone without a file because its helper failed is written again. */
static bool follow_retries(Stage *stage) {
    Engine *engine = stage->views.engine;
    bool has_news = false;
    if (!engine->retries.list || stage->views.is_moving)
        return false;
    for (uint64_t key; (key = retries_take_due(&engine->retries, stage->views.loop->now));) {
        engine_retry(engine, key);
        FOR_EACH_VIEW(&stage->views, view) {
            if (!page_files_include(&view->page->files, key))
                continue;
            write_again(stage, view);
            has_news = true;
        }
    }
    wake_at(stage, engine->retries.next_due);
    return has_news;
}

static void refill(Stage *stage, View *view) {
    Page *page = view->page;
    bool was_quiet = page->messages.is_quiet;
    page->messages.is_quiet = true;
    view_refill(view);
    page->messages.is_quiet = was_quiet;
    stage_hold(stage, PICTURE_PATIENCE);
    if (view == &stage->view)
        callback_run(stage->after_layout);
}

static void follow_data(Stage *stage) {
    /* The two clocks are read a moment apart, and waking too soon would mean waking twice. */
    enum { CLOCK_SLACK = 3, SET_BACK = 1000 };
    int64_t now = loop_unix_time(stage->views.loop), due = NEVER;
    FOR_EACH_VIEW(&stage->views, view) {
        const PageData *data = &view->page->data;
        if (!data->templates || view_root(view)->level == LEVEL_HIDDEN || stage->views.is_blank ||
            stage->views.is_moving)
            continue;
        if (now >= data->due || now < data->filled_at - SET_BACK)
            refill(stage, view);
        due = time_earlier(due, view->page->data.due);
    }
    timer_set_by_clock(&stage->data_timer,
                       due == NEVER || stage->views.engine->jobs.waits ? due : due + CLOCK_SLACK);
}

static void move_on(Stage *stage) {
    FOR_EACH_VIEW(&stage->views, view) {
        /* Pressing or ticking may have made styles with new backgrounds. */
        if (view->page->is_ready)
            page_pictures_measure_backgrounds(&view->page->pictures);
        wake_at(stage, indicator_fade(view));
        if (!view_is_seen(view))
            continue;
        animations_advance(view);
        wake_at(stage, movement_advance(view));
    }
    thumbnail_hold_recordings(&stage->thumbnail);
    playback_advance(&stage->playback);
}

/* A script's frame is painted only once if the cache holds all its pictures. */
static bool should_hold_for_script(Stage *stage) {
    bool shows_more = false;
    FOR_EACH_VIEW(&stage->views, view) {
        const ViewState *before = &view->shown, *now = &view->wanted;
        bool is_new =
            view->is_invalid || before->scroll.x != now->scroll.x || before->scroll.y != now->scroll.y;
        if (!is_new || view->level > LEVEL_PAGE || !view_is_seen(view))
            continue;
        if (!picture_jobs_are_due(view))
            picture_jobs_request_frame(view);
        if (!picture_jobs_fit(view))
            return false;
        shows_more = true;
    }
    return shows_more;
}

static bool is_held(Stage *stage) {
    const View *view = &stage->view;
    if (stage->views.engine->jobs.waits) {
        stage->holds_for_script =
            (stage->holds_for_script || should_hold_for_script(stage)) && supply_is_due(view, false);
        return stage->holds_for_script;
    }
    if (stage->views.loop->now < stage->held_until && !stage->views.is_blank)
        return true;
    if (timer_is_set(&stage->hold_timer) &&
        (stage->views.is_blank ||
         (!supply_is_due(view, true) && !playback_awaits_frames(view) && !view->page->pictures.has_lost)))
        timer_stop(&stage->hold_timer);
    return timer_is_set(&stage->hold_timer);
}

static bool has_lost_picture(const Stage *stage) {
    FOR_EACH_VIEW(&stage->views, view)
        if (view->page->pictures.has_lost && view_is_seen(view))
            return true;
    return false;
}

static void paint(Stage *stage) {
    bypass_begin_frame(&stage->bypass, &stage->view, &stage->display);
    Damage damage = repaint_views(&stage->views, &stage->display);
    playback_note_painted(&stage->playback);
    /* A frame that has lost a picture is about to be replaced whole. */
    if (has_lost_picture(stage))
        stage->display.is_invalid = true;
    else if (damage.count && stage->present)
        stage->present(stage->present_context, damage.rects, damage.count);
    bypass_end_frame(&stage->bypass, &stage->display);
    if (stage->display.fading.pixels)
        wake_at(stage, stage->views.loop->now + FRAME_TIME);
}

static void prepare(Stage *stage) {
    timer_stop(&stage->frame_timer);
    stage->views.is_moving = gestures_are_under_way(&stage->gestures);
    /* A recording's box must have its size before its first frame is asked for. */
    follow_answers(stage);
    follow_data(stage);
    do
        callback_run(stage->follow_zones);
    while (stage->follow_scripts && stage->follow_scripts(stage->scripts));
    callback_run(stage->before_frame);
    move_on(stage);
}

/* Its text needs a place. */
static bool replace_lost_pictures(Stage *stage) {
    bool has_any = false;
    FOR_EACH_VIEW(&stage->views, view) {
        if (!view->page->pictures.has_lost)
            continue;
        has_any = true;
        if (view == &stage->view) {
            stage_lay_out(stage);
            callback_run(stage->after_layout);
            return true;
        }
        view_leave_layout(view);
        page_lay_out(view->page, EXTENT_WHOLE);
    }
    return has_any;
}

static bool follow_endings(Stage *stage) {
    Players *players = &stage->views.engine->players;
    bool has_ending = players->has_ending;
    players->has_ending = false;
    if (has_ending)
        callback_run(stage->after_recording);
    return has_ending;
}

static bool follow_links(Stage *stage) {
    View *view = &stage->view;
    bool has_news = view->page->pictures.pdf.count && !stage->views.is_moving &&
                    !view->page->layout.is_partial && !picture_jobs_are_due(view) && pdf_viewport_link(view);
    if (has_news)
        stage_renew_links(stage);
    jobs_start_waiting(&stage->views.engine->jobs);
    return has_news;
}

/* The first screen's pictures come before the rest of a long page, unless they take long. */
static bool puts_off_layout(const Stage *stage, bool has_news) {
    const Page *page = stage->view.page;
    if (page_viewer(page)->is_pixels)
        return has_news || stage_awaits_pictures(stage);
    bool is_early = stage->views.loop->now < stage->entered_at + PICTURE_PATIENCE;
    return !page->engine->jobs.waits && is_early && (has_news || awaited_is_near(&stage->view));
}

/* Returns whether there is something new to paint. */
static bool advance(Stage *stage) {
    JobQueue *jobs = &stage->views.engine->jobs;
    Thumbnail *thumbnail = &stage->thumbnail;
    FOR_EACH_VIEW(&stage->views, view)
        if (view_is_seen(view))
            wake_at(stage, animations_time(view));
    thumbnail->is_paused = !jobs->waits && (thumbnail->is_paused || stage->views.is_moving);
    bool has_news = supply_advance(&stage->views, thumbnail);
    if (replace_lost_pictures(stage))
        return true;
    has_news |= follow_answers(stage);
    has_news |= follow_endings(stage);
    has_news |= follow_retries(stage);
    has_news = has_news || follow_links(stage);
    if (jobs->waits && !has_news && jobs_sleep(jobs))
        return true;
    if (!stage->view.page->layout.is_partial || puts_off_layout(stage, has_news))
        return has_news;
    stage_finish_layout(stage);
    return true;
}

void stage_show(Stage *stage) {
    Thumbnail *thumbnail = &stage->thumbnail;
    thumbnail->is_paused = false;
    bool was_held;
    do {
        prepare(stage);
        if (!(was_held = is_held(stage)))
            paint(stage);
    } while (advance(stage));
    if (was_held && stage->holds_for_script)
        paint(stage);
    stage->holds_for_script = false;
    /* A touch may come between one thumbnail and the next. */
    if (thumbnail_is_busy(thumbnail))
        wake_at(stage, thumbnail->deadline);
    else if (thumbnail->is_paused && !stage->views.is_moving)
        wake_at(stage, stage->views.loop->now);
    jobs_follow(&stage->views.engine->jobs, stage->views.loop);
}
