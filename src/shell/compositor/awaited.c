#include "shell/compositor/awaited.h"

static Job *job_of(const View *view, const Awaited *awaited) {
    return jobs_find(&view->all->engine->jobs, awaited->job);
}

bool view_is_urgent(const View *view) {
    return view_is_seen(view) || (view_root(view)->page->role == PAGE_THUMBNAIL && !view->page->is_draft);
}

void awaited_follow_page(View *view) {
    if (view->awaited.serial == view->page->serial)
        return;
    for (size_t i = 0; i < view->awaited.count; i++)
        if (job_of(view, &view->awaited.list[i]))
            jobs_set_urgency(job_of(view, &view->awaited.list[i]), JOB_AHEAD);
    view->awaited.serial = view->page->serial;
    view->awaited.count = 0;
    view->awaited.has_looked_ahead = false;
}

void awaited_add(View *view, Awaited awaited) {
    Job *job = job_of(view, &awaited);
    if (job && job->urgency != JOB_FOR_SCREEN && view_is_urgent(view))
        jobs_set_urgency(job, JOB_FOR_SCREEN);
    for (Awaited *other = view->awaited.list; other < view->awaited.list + view->awaited.count; other++) {
        if (other->job != awaited.job || other->picture != awaited.picture)
            continue;
        other->part = rect_union(other->part, awaited.part);
        return;
    }
    /* One picture under very many names. */
    if (view->awaited.count == COUNT_OF(view->awaited.list))
        view->awaited.list[--view->awaited.count].picture = awaited.picture = 0;
    view->awaited.list[view->awaited.count++] = awaited;
}

static void report_close_up(const Page *page) {
    Engine *engine = page->engine;
    DecodeFault fault = engine->pictures.close_up.decoded.head.fault;
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    if (!fault)
        return;
    decode_write_fault(fault, &engine->helper_rules, &cause);
    diagnostics_report(&engine->diagnostics, SEVERITY_WARNING,
                       &(Source){.name = slice_of(page->location.path)}, NULL, "magnified, the picture %s",
                       writer_string(&cause));
}

static void note_done(View *view, const Awaited *awaited) {
    if (awaited->is_close_up)
        report_close_up(view->page);
    if (!awaited->picture)
        view_invalidate(view);
    else if (is_pdf_page(awaited->picture))
        view_note_part(view, awaited->picture, awaited->part);
    else
        view_note_picture(view, awaited->picture);
}

bool awaited_take(View *view, const Thumbnail *thumbnail) {
    size_t before = view->awaited.count;
    for (size_t i = before; i-- > 0;) {
        Awaited *awaited = &view->awaited.list[i];
        Job *job = job_of(view, awaited);
        /* A slow one that has left the screen may be stopped for one that is on it. */
        if (job && job_is_slow(job) && awaited->picture)
            jobs_set_urgency(job,
                             view_shows_picture(view, awaited->picture) ? view_urgency(view) : JOB_AHEAD);
        if (job || (thumbnail_is_busy(thumbnail) && thumbnail->request.key == awaited->job))
            continue;
        note_done(view, awaited);
        *awaited = view->awaited.list[--view->awaited.count];
    }
    return view->awaited.count < before;
}

bool awaited_is_near(const View *view) {
    for (size_t i = 0; i < view->awaited.count; i++) {
        const Job *job = job_of(view, &view->awaited.list[i]);
        if (job && !job_is_slow(job))
            return true;
    }
    return false;
}
