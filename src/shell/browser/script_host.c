#include "shell/browser/script_host.h"

#include "document/forms/constraints.h"
#include "document/page/locate.h"
#include "engine/style/states.h"
#include "platform/clock.h"
#include "shell/browser/fragment.h"
#include "shell/browser/keys.h"
#include "shell/browser/links.h"
#include "shell/browser/submit.h"
#include "shell/compositor/controls.h"

static bool is_in_zone(const Script *script) {
    return script->view->level == LEVEL_IN_ZONE;
}

/* Two pages that send the visitor to each other would otherwise never let a frame be shown. */
static bool may_leap(Script *script) {
    enum { BURST = 20, INTERVAL = 500 };
    if (script_may(script, &script->all->leap_debt, BURST, INTERVAL))
        return true;
    script_fail(script, SLICE("its scripts were stopped: they lead from page to page without end"));
    return false;
}

static void activate(Session *session, Script *script, const Message *message) {
    View *view = script->view;
    NodeId element = mirror_element(&script->mirror, message, 0);
    LinkId link = element ? control_link(&view->page->layout, element) : 0;
    Point corner = view_corner(view), scroll = view->wanted.scroll;
    if (is_in_zone(script)) {
        if (link && may_leap(script))
            links_leave_zone(session, view, link);
    } else if (link && layout_link(&view->page->layout, link)->kind == LINK_URL) {
        if (may_leap(script))
            links_activate(session, link, script->tap);
    } else if (element) {
        typing_begin(&session->typing, element, &script->tap, true);
        script->mirror.focused = element;
        script->all->inputs++;
    } else if (!view->page->layout.is_partial) {
        zoom_tap(&session->zoom,
                 (Point){corner.x + script->tap.x - scroll.x, corner.y + script->tap.y - scroll.y});
    }
}

/* A page that focuses a field by itself brings no keyboard, as with `autofocus`. */
static void focus(Session *session, Script *script, const Message *message) {
    NodeId element = mirror_element(&script->mirror, message, 0);
    if (is_in_zone(script))
        return;
    if (element != page_marks(script->view->page)->now.focused)
        typing_begin(&session->typing, element, NULL, message->numbers[1] != 0 && script->is_touched);
    script->mirror.focused = element;
}

static void obey_key(Session *session, Script *script, const Message *message) {
    Key key = message_index(message, 0, KEY_BACKSPACE);
    if (!script->keys_waiting)
        return;
    script->keys_waiting--;
    script->all->inputs++;
    if (message->numbers[1] != 0)
        keys_press(session, key);
}

static void submit(Session *session, Script *script, const Message *message) {
    NodeId form = mirror_element(&script->mirror, message, 0);
    if (!is_in_zone(script) && tree_html_tag(&script->view->page->tree, form) == NAME_form &&
        may_leap(script))
        submit_for_script(session, form, mirror_element(&script->mirror, message, 1));
}

static void complain(Session *session, Script *script, const Message *message) {
    NodeId control = mirror_element(&script->mirror, message, 0);
    if (is_in_zone(script) || !control)
        return;
    typing_begin(&session->typing, control, NULL, true);
    typing_complain(&session->typing, control, message->texts[0]);
    script->all->inputs++;
}

static void navigate(Session *session, Script *script, const Message *message) {
    Page *page = script->view->page;
    Location target;
    if (!may_leap(script))
        return;
    LoadStatus status = set_aim(&page->engine->set, slice_of(page->location.path), message->texts[0], &target,
                                &(FileInfo){0});
    if (is_in_zone(script)) {
        if (status != LOAD_OK || !location_is_document(&target) || page_locate(page, &target) != LOAD_OK)
            return;
        gestures_forget(&session_stage(session)->gestures, script->view);
        view_leave_layout(script->view);
        draft_load_guarded(page, &target, EXTENT_WHOLE);
    } else if (status != LOAD_OK && target.scheme != SCHEME_OWN) {
        navigation_refuse(&session->navigation, &target, status);
    } else if (target.scheme == SCHEME_OWN || (script->is_touched && message->numbers[0] == 0)) {
        links_open(session, &target);
    } else {
        session_open(session, &target, HISTORY_REPLACES);
    }
}

/* A page that turns by itself must not fill the history, or Back would never leave it. */
static void push(Session *session, Script *script, const Message *message) {
    Navigation *navigation = &session->navigation;
    Page *page = script->view->page;
    if (is_in_zone(script))
        return;
    Location location = page->location;
    Writer fragment = writer_over(location.fragment, sizeof location.fragment);
    url_write_decoded(message->texts[0], &fragment);
    writer_string(&fragment);
    script->entry = message_index(message, 0, UINT32_MAX);
    script->fragment = slice_hash(slice_of(location.fragment));
    bool adds = script->is_touched && message->numbers[1] == 0;
    navigation_move_within(navigation, &location, adds ? HISTORY_ADDS : HISTORY_REPLACES, script->entry);
    if (message->numbers[2] != 0)
        fragment_go(navigation->stage);
}

static void go(Session *session, Script *script, const Message *message) {
    int steps = (int)fmax(-LIMIT_HISTORY, fmin(LIMIT_HISTORY, message->numbers[0]));
    if (!may_leap(script))
        return;
    if (steps && !is_in_zone(script)) {
        session_go(session, steps);
        return;
    }
    if (steps)
        return;
    online_check(&session->online);
    script_stop(script);
    script->due = script_now(script);
    if (!is_in_zone(script))
        navigation_forget_changes(&session->navigation);
}

static void open_dialog(Session *session, Script *script, const Message *message) {
    script->state = SCRIPT_AWAITS_DIALOG;
    session->asking_load = script->load;
    channel_note_use(&script->channel, HELPER_HOLDS_STATE);
    dialog_open(&session_ui(session)->dialog, message->texts[0], message->numbers[0] != 0);
}

static void (*const obeyers[MESSAGE_KIND_COUNT])(Session *session, Script *script, const Message *message) = {
    [MESSAGE_ACTIVATE] = activate,
    [MESSAGE_FOCUS] = focus,
    [MESSAGE_KEY_DEFAULT] = obey_key,
    [MESSAGE_SUBMIT] = submit,
    [MESSAGE_COMPLAIN] = complain,
    [MESSAGE_NAVIGATE] = navigate,
    [MESSAGE_PUSH] = push,
    [MESSAGE_GO] = go,
    [MESSAGE_DIALOG] = open_dialog,
};

static bool obey(void *session, Script *script, const Message *message) {
    if (obeyers[message->kind])
        obeyers[message->kind](session, script, message);
    return obeyers[message->kind];
}

static void answer_dialog(Session *session, Script *script) {
    Dialog *dialog = &session_ui(session)->dialog;
    bool is_its_own = session->asking_load == script->load;
    if (is_its_own && dialog->state == DIALOG_OPEN)
        return;
    script->deadline = clock_read(CLOCK_MONOTONIC) + SCRIPT_PATIENCE;
    script_answer(script,
                  &(Message){MESSAGE_ANSWER, .numbers = {is_its_own && dialog->state == DIALOG_ACCEPTED}});
}

static void write_news(void *owner, Script *script) {
    Session *session = owner;
    const char *fragment = script->view->page->location.fragment;
    uint32_t entry = history_current(&session->navigation.history)->script_entry;
    if (script->state == SCRIPT_AWAITS_DIALOG) {
        answer_dialog(session, script);
        return;
    }
    if (is_in_zone(script) || (entry == script->entry && slice_hash(slice_of(fragment)) == script->fragment))
        return;
    script->entry = entry;
    script->fragment = slice_hash(slice_of(fragment));
    char buffer[ENCODED_URL_BYTES];
    Writer encoded = writer_over(buffer, sizeof buffer);
    url_write_encoded(slice_of(fragment), &encoded);
    script_tell(script, &(Message){MESSAGE_TRAVERSE, {entry}, .texts = {writer_text(&encoded)}});
}

void script_host_start(Session *session) {
    scripts_start(&session->scripts, session_stage(session));
    session->scripts.host = (ScriptHost){obey, write_news, session};
}
