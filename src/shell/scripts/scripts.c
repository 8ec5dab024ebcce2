/* A Script is made for each load of a document that has scripts, and freed when that load is gone. `advance`
 * moves one through its states, as far as that goes without waiting. */
#include "shell/scripts/scripts.h"

#include "document/page/scripts.h"
#include "document/scripting/geometry.h"
#include "platform/clock.h"
#include "platform/memory.h"
#include "shell/compositor/change.h"
#include "shell/scripts/task.h"
#include "shell/scripts/turn.h"

#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

/* How long the screen stays as it is for scripts that are loading, or are in the middle of a change. */
enum { TAP_PATIENCE = 200, SLIDE_PATIENCE = 5000, CHANGE_PATIENCE = 100 };
enum { NEWS_BYTES = 4 * LIMIT_FIELD_BYTES };

static void save_storage(void *context) {
    Scripts *scripts = context;
    int fault = storage_save(&scripts->storage);
    if (fault)
        diagnostics_report(&scripts->stage->views.engine->diagnostics, SEVERITY_WARNING,
                           &(Source){.name = slice_of(scripts->storage.path)}, NULL, "cannot be written: %s",
                           strerror(fault));
}

static bool follow(void *scripts) {
    return scripts_follow(scripts);
}

void scripts_start(Scripts *scripts, Stage *stage) {
    scripts->stage = stage;
    stage->follow_scripts = follow;
    stage->scripts = scripts;
    loop_add_timer(stage->views.loop, &scripts->timer, NULL, NULL);
    loop_add_timer(stage->views.loop, &scripts->save_timer, save_storage, scripts);
    loop_add_watch(stage->views.loop, &scripts->watch, -1, NULL, NULL);
}

static void close_script(Scripts *scripts, Script **link) {
    Script *script = *link;
    *link = script->next;
    if (scripts->touched == script)
        scripts->touched = NULL;
    if (script_is_current(script))
        script->view->page->scripts.canvases = NULL;
    script_stop(script);
    mirror_close(&script->mirror);
    canvases_tidy(&script->canvases, NULL);
    memory_release(script->news.buffer, NEWS_BYTES);
    free(script);
}

static View *view_of_load(const Scripts *scripts, uint64_t load) {
    FOR_EACH_VIEW(&scripts->stage->views, view)
        if (view->page->scripts.load == load)
            return view;
    return NULL;
}

static void close_those_that_are_gone(Scripts *scripts) {
    for (Script **link = &scripts->first; *link;) {
        if (((*link)->view = view_of_load(scripts, (*link)->load)))
            link = &(*link)->next;
        else
            close_script(scripts, link);
    }
}

void scripts_close(Scripts *scripts) {
    close_those_that_are_gone(scripts);
    while (scripts->first)
        close_script(scripts, &scripts->first);
    storage_close(&scripts->storage);
    if (scripts->watch.descriptor >= 0)
        close(scripts->watch.descriptor);
    scripts->watch.descriptor = -1;
}

static Script *script_of_load(const Scripts *scripts, uint64_t load) {
    Script *script = scripts->first;
    while (script && script->load != load)
        script = script->next;
    return script;
}

Script *scripts_of_view(const Scripts *scripts, const View *view) {
    Script *script = view && view->page ? script_of_load(scripts, view->page->scripts.load) : NULL;
    return script && script->view == view && script->state != SCRIPT_STOPPED ? script : NULL;
}

Script *scripts_of_load(const Scripts *scripts, uint64_t load) {
    return scripts_of_view(scripts, view_of_load(scripts, load));
}

static void open_script(Scripts *scripts, View *view) {
    Page *page = view->page;
    Script *script = malloc(sizeof *script);
    if (!script)
        return;
    int count = 0;
    for (const Script *other = scripts->first; other; other = other->next)
        count += other->state != SCRIPT_STOPPED;
    if (view == &scripts->stage->view)
        stage_finish_layout(scripts->stage);
    *script = (Script){scripts->first,
                       scripts,
                       view,
                       page->scripts.load,
                       .requests.page = page,
                       .news = writer_over(memory_reserve(NEWS_BYTES), NEWS_BYTES),
                       .started_at = view->all->loop->now,
                       .amount_before = geometry_visible_amount(page)};
    scripts->first = script;
    if (count == LIMIT_SCRIPTED_PAGES) {
        script_report(script, SEVERITY_WARNING, SLICE(""), 0, 0,
                      SLICE("too many documents are running scripts at once"));
        script_stop(script);
    } else if (task_begin_first(script)) {
        if (scripts->watch.descriptor < 0)
            scripts->watch.descriptor = epoll_create1(EPOLL_CLOEXEC);
        epoll_ctl(scripts->watch.descriptor, EPOLL_CTL_ADD, script->channel.socket,
                  &(struct epoll_event){.events = EPOLLIN});
    }
}

static void tell_of_missing_package(Scripts *scripts, View *view) {
    PageScripts *own = &view->page->scripts;
    own->is_missed = false;
    if (view->page->layout.is_partial || geometry_visible_amount(view->page))
        return;
    own->has_failed = true;
    string_set(own->complaint, sizeof own->complaint,
               SLICE("This page is empty, because it needs the package " SCRIPT_HELPER "."));
    if (view == &scripts->stage->view)
        callback_run(scripts->stage->after_layout);
}

/* Returns whether there was one. Each may lead to other documents, so the list is walked afresh for the next.
 */
static bool open_next(Scripts *scripts) {
    FOR_EACH_VIEW(&scripts->stage->views, view) {
        const Page *page = view->page;
        bool is_new = page->scripts.load && !script_of_load(scripts, page->scripts.load);
        if ((!is_new && !page->scripts.is_missed) || !page->is_ready || page->is_draft ||
            view_root(view)->level != LEVEL_PAGE)
            continue;
        if (is_new)
            open_script(scripts, view);
        else
            tell_of_missing_package(scripts, view);
        return !is_new || scripts->first;
    }
    return false;
}

/* Returns whether anything has come. */
static bool receive(Script *script, bool waits) {
    int64_t left = script->deadline - clock_read(CLOCK_MONOTONIC);
    bool is_running = script->state == SCRIPT_RUNNING;
    Slice turn;
    ChannelNews news =
        channel_receive(&script->channel, waits && is_running ? (int)time_later(0, left) : 0, &turn);
    if (news == CHANNEL_OUT_OF_MEMORY)
        script_fail(script, SLICE(N_("its scripts were stopped: they took too much memory")));
    else if (news == CHANNEL_CRASHED || (news == CHANNEL_HAS_TURN && !is_running))
        script_fail(script, SLICE("its scripts were stopped: their helper crashed"));
    else if (is_running && left <= 0)
        script_fail(script, SLICE(N_("its scripts were stopped: they ran for too long at a time")));
    else if (news == CHANNEL_HAS_TURN)
        turn_take(script, turn);
    else
        return waits && is_running;
    return true;
}

static void start_again(Script *script) {
    Stage *stage = script->all->stage;
    gestures_forget(&stage->gestures, script->view);
    view_reload(script->view);
    script->view->page->scripts.is_restarted = true;
    if (script->view == &stage->view)
        callback_run(stage->after_layout);
}

/* Returns whether there may be more to do at once. */
static bool step(Script *script, bool waits) {
    const ScriptHost *host = &script->all->host;
    if (script->state == SCRIPT_STOPPED) {
        if (script->due <= script_now(script) && !script->view->all->is_blank)
            start_again(script);
        return false;
    }
    if ((!waits || script->state == SCRIPT_RUNNING) && receive(script, waits))
        return waits || script->state != SCRIPT_RUNNING;
    if (script->state == SCRIPT_AWAITS_DIALOG) {
        host->write_news(host->owner, script);
        return script->state != SCRIPT_AWAITS_DIALOG;
    }
    if (script->state == SCRIPT_RUNNING)
        return false;
    if (script->state == SCRIPT_IDLE ? task_begin(script) : task_resume(script))
        return waits;
    bool sleeps =
        waits && script->requests.count && (script->state != SCRIPT_IDLE || !task_is_put_off(script));
    if (sleeps)
        requests_sleep(&script->requests);
    return sleeps;
}

static int64_t hold_until(const Script *script) {
    const Page *page = script->view->page;
    bool is_unasked = page->setup.look.is_slide || page->scripts.is_restarted;
    if (script->state == SCRIPT_AWAITS_DIALOG || script->state == SCRIPT_STOPPED ||
        script->view->all->is_moving)
        return 0;
    if (!script->has_loaded && !script->is_touched)
        return script->started_at +
               (is_unasked && !script->all->storage.has_visitor ? SLIDE_PATIENCE : TAP_PATIENCE);
    return script->is_half_shown ? script->task_began_at + CHANGE_PATIENCE : 0;
}

static void set_timers(Scripts *scripts) {
    const Views *views = &scripts->stage->views;
    int64_t due = NEVER, held = 0;
    for (const Script *script = scripts->first; script; script = script->next) {
        held = time_later(held, hold_until(script));
        if (script->state == SCRIPT_RUNNING)
            due = time_earlier(due, script->deadline);
        else if ((script->state == SCRIPT_IDLE || script->state == SCRIPT_STOPPED) && !views->is_blank)
            due = time_earlier(due, script->due);
    }
    scripts->stage->held_until = views->engine->jobs.waits ? 0 : held;
    scripts->timer.due = scripts->stage->held_until > views->loop->now ? time_earlier(due, held) : due;
}

bool scripts_follow(Scripts *scripts) {
    bool waits = scripts->stage->views.engine->jobs.waits;
    uint64_t documents = scripts->stage->views.engine->loads;
    do
        close_those_that_are_gone(scripts);
    while (open_next(scripts));
    for (Script *script = scripts->first; script; script = script->next) {
        script->view = view_of_load(scripts, script->load);
        while (script_is_current(script) && step(script, waits))
            continue;
    }
    close_those_that_are_gone(scripts);
    set_timers(scripts);
    return documents != scripts->stage->views.engine->loads;
}

bool scripts_hold_private(const Scripts *scripts) {
    for (const Script *script = scripts->first; script; script = script->next)
        if (script->is_touched || script->has_typed)
            return true;
    return scripts->storage.before_visitor.bytes;
}

void scripts_forget_visitor(Scripts *scripts) {
    close_those_that_are_gone(scripts);
    /* One that was not touched may have read what another stored, or what a cookie brought. */
    for (Script *script = scripts->first; script && scripts->storage.has_visitor; script = script->next) {
        script_stop(script);
        script->is_touched = script->has_typed = false;
        script->due = script_now(script);
    }
    storage_forget_visitor(&scripts->storage);
}
