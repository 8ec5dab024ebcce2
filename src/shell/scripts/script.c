#include "shell/scripts/script.h"

#include "base/utf8.h"
#include "document/scripting/geometry.h"
#include "shell/compositor/change.h"

#include <stdio.h>

enum { FIRST_DELAY = 1000, LONGEST_DELAY = 3600 * 1000, SOUND_RUN = 60 * 1000 };

bool script_may(const Script *script, int64_t *debt, int burst, int64_t interval) {
    int64_t paid_at = time_later(*debt, script_now(script)) + interval;
    if (paid_at > script_now(script) + burst * interval)
        return false;
    *debt = paid_at;
    return true;
}

/* What does not fit is dropped whole. It would be input for a helper that has long stopped listening. */
void script_tell(Script *script, const Message *message) {
    size_t length = script->news.length;
    message_write(&script->news, message);
    if (script->news.overflowed)
        script->news.length = length;
    script->news.overflowed = false;
}

void script_end_turn(Script *script, const Writer *turn) {
    script->state = SCRIPT_RUNNING;
    channel_end_turn(&script->channel, turn);
}

void script_answer(Script *script, const Message *answer) {
    Writer turn = channel_begin_turn(&script->channel);
    message_write(&turn, answer);
    script_end_turn(script, &turn);
}

void script_report(Script *script, Severity severity, Slice url, unsigned line, unsigned column, Slice text) {
    enum { BURST = 30, INTERVAL = 10000, LONGEST = 400 };
    const Page *page = script->view->page;
    Location location = page->location;
    if (!page->diagnostics.listen || !script_may(script, &script->all->log_debt, BURST, INTERVAL))
        return;
    if (url.length)
        location_resolve(&location, slice_of(page->location.path), SLICE(""), url);
    char buffer[LONGEST];
    Writer cause = writer_over(buffer, sizeof buffer);
    for (size_t i = 0; i < text.length && i < LONGEST; i++)
        writer_put_byte(&cause, (uint8_t)text.data[i] < ' ' ? ' ' : text.data[i]);
    cause.length = utf8_valid_length(writer_text(&cause));
    /* A script could put what was typed anywhere, even into the name of a file. */
    if (script->has_typed && !page_files_have_path(&page->files, location.path))
        location = page->location;
    Slice told = script->has_typed ? SLICE("a script's message is left out, since a visitor has typed")
                                   : writer_text(&cause);
    page->diagnostics.listen(
        page->diagnostics.context,
        &(Diagnostic){severity, slice_of(location.path), told, line, .column = line && !column ? 1 : column});
}

void script_stop(Script *script) {
    requests_abort(&script->requests, 0);
    channel_close(&script->channel);
    script->state = SCRIPT_STOPPED;
    script->due = NEVER;
    script->is_half_shown = false;
}

static ScriptFailure *failure_of(const Script *script) {
    uint64_t page = slice_hash(slice_of(script->view->page->location.path));
    ScriptFailure *failures = script->all->failures, *oldest = failures;
    for (ScriptFailure *failure = failures; failure < failures + LIMIT_SCRIPTED_PAGES; failure++) {
        if (failure->page == page)
            return failure;
        oldest = failure->at < oldest->at ? failure : oldest;
    }
    *oldest = (ScriptFailure){.page = page};
    return oldest;
}

static void complain(Script *script, const char *cause) {
    Page *page = script->view->page;
    page->scripts.has_failed = true;
    snprintf(page->scripts.complaint, sizeof page->scripts.complaint,
             N_("This page is empty, because %.200s."), cause);
    if (script->view == &script->all->stage->view)
        callback_run(script->all->stage->after_layout);
}

/* A page that hides most of itself on purpose, as slides do, still has more than a word or two to show. */
static bool has_spoilt_page(const Script *script) {
    enum { A_FEW_WORDS = 80 };
    size_t amount = geometry_visible_amount(script->view->page);
    return amount < A_FEW_WORDS && amount < script->amount_before && 2 * amount <= script->amount_before;
}

/* It then belongs to the page as that is without scripts. */
static void show_page_without(Script *script) {
    Page *page = script->view->page;
    script_stop(script);
    canvases_tidy(&script->canvases, NULL);
    page->scripts.is_refused = true;
    view_reload(script->view);
    script->load = page->scripts.load = ++page->engine->serial;
    if (script->view == &script->all->stage->view)
        callback_run(script->all->stage->after_layout);
}

void script_judge_load(Script *script) {
    Page *page = script->view->page;
    script->has_loaded = true;
    if (!script->has_thrown)
        return;
    if (has_spoilt_page(script) || (!geometry_visible_amount(page) && page->scripts.has_noscript))
        show_page_without(script);
    if (!geometry_visible_amount(page))
        complain(script, N_("its scripts have failed"));
}

void script_fail(Script *script, Slice cause) {
    ScriptFailure *failure = failure_of(script);
    bool ran_well = script_now(script) - script->started_at >= SOUND_RUN;
    if (cause.length)
        script_report(script, SEVERITY_WARNING, SLICE(""), 0, 0, cause);
    script_stop(script);
    failure->delay = ran_well ? 0 : time_earlier(LONGEST_DELAY, time_later(FIRST_DELAY, 2 * failure->delay));
    failure->at = script_now(script);
    script->has_thrown = true;
    if (!script->has_loaded)
        script_judge_load(script);
    script->due = failure->at + failure->delay;
}
