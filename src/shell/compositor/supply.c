#include "shell/compositor/supply.h"

#include "shell/compositor/awaited.h"
#include "shell/compositor/pdf_jobs.h"
#include "shell/compositor/picture_jobs.h"
#include "shell/compositor/playback.h"

static bool is_part_of(const View *part, const View *view) {
    return part == view || (view_root(part) == view && view_is_urgent(part));
}

bool supply_is_due(const View *view, bool looks_again) {
    FOR_EACH_VIEW(view->all, part) {
        if (!is_part_of(part, view))
            continue;
        if (looks_again && !picture_jobs_are_due(part))
            picture_jobs_request_frame(part);
        bool is_opening =
            page_viewing(part->page)->state == VIEWING_IS_OPENING && part->page->asker.unanswered;
        if (picture_jobs_are_due(part) || is_opening)
            return true;
    }
    return false;
}

static bool thumbnail_is_whole(const Thumbnail *thumbnail) {
    const View *view = &thumbnail->view;
    bool waits = view->all->engine->jobs.waits;
    return view->all->loop->now >= thumbnail->deadline ||
           (!view->page->asker.unanswered && !supply_is_due(view, true) &&
            (waits || !playback_awaits_frames(view)));
}

/* Once, and only if that leaves room for what is on the screen. */
static void request_ahead(View *view) {
    PagePictures *pictures = &view->page->pictures;
    if (!view->is_invalid)
        return;
    view->is_invalid = false;
    picture_jobs_request_frame(view);
    while (!picture_jobs_fit(view) && pictures->misses.count > pictures->first_miss + 1)
        pool_truncate(&pictures->misses, pictures->misses.count - 1);
}

static void work_ahead(Views *views, Thumbnail *thumbnail) {
    View *page = views_find(views, LEVEL_PAGE);
    picture_jobs_start_close_up(page);
    /* A script would only wait for it. */
    if (views->engine->jobs.waits || views->is_blank)
        return;
    FOR_EACH_VIEW(views, view) {
        if (view_root(view)->level != LEVEL_HIDDEN || view_is_urgent(view) || !view->page->is_ready)
            continue;
        request_ahead(view);
        picture_jobs_start(view, thumbnail);
        pdf_jobs_start(view);
        view->is_invalid = false;
        view->changed_picture_count = 0;
    }
    pdf_jobs_look_ahead(page);
}

/* All that was wished for has been painted. */
static void end_round(Views *views) {
    FOR_EACH_VIEW(views, view)
        view->page->pictures.round++;
    pictures_release_held(&views->engine->pictures);
}

bool supply_advance(Views *views, Thumbnail *thumbnail) {
    Engine *engine = views->engine;
    bool has_news = false, is_due = false;
    FOR_EACH_VIEW(views, view)
        awaited_follow_page(view);
    jobs_finish_done(&engine->jobs);
    if (thumbnail_is_busy(thumbnail) && thumbnail_is_whole(thumbnail))
        thumbnail_finish(thumbnail);
    FOR_EACH_VIEW(views, view) {
        bool was_invalid = view->is_invalid, is_urgent = view_is_urgent(view);
        has_news |= awaited_take(view, thumbnail) && is_urgent;
        if (!is_urgent) {
            view->is_invalid = was_invalid;
            continue;
        }
        has_news |= picture_jobs_start(view, thumbnail);
        has_news |= pdf_jobs_start(view);
        is_due |= picture_jobs_are_due(view);
    }
    jobs_start_waiting(&engine->jobs);
    if (!has_news && !is_due) {
        end_round(views);
        work_ahead(views, thumbnail);
    }
    if (engine->pdfs.copy_key && !jobs_have_helper(&engine->jobs, PDF_HELPER))
        pdfs_forget_copy(&engine->pdfs);
    return has_news;
}

bool supply_has_answers(View *view, int64_t *due) {
    /* A menu waits for many titles, and is not written again for each. A conversion shows how far it is. */
    enum { REWRITE_AFTER = 500, FEW = 2 };
    const JobQueue *jobs = &view->all->engine->jobs;
    const Asker *asker = &view->page->asker;
    int64_t now = view->all->loop->now, next = view->awaited.rewritten_at + REWRITE_AFTER;
    if (!asker->unanswered || view->all->is_moving)
        return false;
    bool is_answered = asker->answers_seen != jobs->answers;
    bool shows_progress = page_viewing(view->page)->state == VIEWING_IS_PREPARING && view_is_seen(view);
    bool expects_more = asker->unanswered > FEW && jobs_expect_answer(jobs);
    if ((is_answered && !expects_more) || ((is_answered || shows_progress) && now >= next)) {
        view->awaited.rewritten_at = now;
        return true;
    }
    if (is_answered || shows_progress)
        *due = time_earlier(*due, next);
    return false;
}
