#include "kiosk/show/visit.h"

#include "document/forms/values.h"
#include "kiosk/show/restart.h"
#include "shell/browser/aids.h"

enum { RESUME_TIME = 30000, PRIVACY_TIME = 5 * MINUTE, LONGEST_WARNING = 20000 };

bool visit_is_held(Kiosk *kiosk) {
    enum { LONGEST_REST = 10 * MINUTE };
    return gestures_finger_is_down(&kiosk->browser.stage.gestures) &&
           kiosk_loop(kiosk)->now - kiosk->last_input_at < LONGEST_REST;
}

static void leave_exhibit(Kiosk *kiosk) {
    Location start = kiosk_page(kiosk)->location;
    start.fragment[0] = '\0';
    restart_forget_visitor(kiosk);
    session_restart(&kiosk->browser.session, &start);
}

static bool would_go_home(const Kiosk *kiosk) {
    const Session *session = &kiosk->browser.session;
    bool is_exhibit = page_viewing(kiosk_page(kiosk))->staging.is_exhibit;
    return kiosk->settings.idle_home || aids_are_chosen(session) ||
           (slides_exist(&kiosk->slides) ? is_exhibit || kiosk->is_at_exhibit
                                         : !is_exhibit && session_holds_private(session));
}

static void end_visit(void *context) {
    Kiosk *kiosk = context;
    if (visit_is_held(kiosk) || page_recordings_are_watched(&kiosk_page(kiosk)->recordings)) {
        timer_set(&kiosk->idle_timer, FINGER_PATIENCE);
        return;
    }
    bool goes_home = would_go_home(kiosk);
    aids_forget(&kiosk->browser.session);
    bool is_exhibit = page_viewing(kiosk_page(kiosk))->staging.is_exhibit;
    kiosk->is_borrowed = false;
    if (restart_follow_sign(kiosk))
        return;
    if (goes_home) {
        restart_from_top(kiosk);
    } else if (is_exhibit) {
        leave_exhibit(kiosk);
    } else if (slides_exist(&kiosk->slides)) {
        restart_forget_visitor(kiosk);
        slides_resume(&kiosk->slides);
    } else {
        /* Nobody has asked for the screen to go home, and there is nothing to hide. */
        kiosk->has_visitor = false;
        storage_forget_visitor(&kiosk->browser.session.scripts.storage);
        if (kiosk->engine->web)
            web_let_visitor_go(kiosk->engine->web);
    }
}

static void forget_now(void *kiosk) {
    aids_forget(&((Kiosk *)kiosk)->browser.session);
    restart_from_top(kiosk);
}

/* Whether the visitor would notice being sent home. */
static bool has_anything_to_lose(Kiosk *kiosk) {
    const Session *session = &kiosk->browser.session;
    bool has_left_home = session->navigation.history.count > 1,
         has_moved = has_left_home || kiosk->browser.stage.view.wanted.scroll.y;
    return values_are_edited(&kiosk_page(kiosk)->visitor->fields) || aids_are_chosen(session) ||
           (would_go_home(kiosk) ? has_moved || session_holds_private(session)
                                 : has_left_home && slides_exist(&kiosk->slides));
}

/* Warns a visitor in the last seconds of their visit. One who is listening to the page is not idle. */
static void count_down(void *context) {
    Kiosk *kiosk = context;
    if (!timer_is_set(&kiosk->idle_timer))
        return;
    if (kiosk->browser.session.narrator.reading) {
        visit_note(kiosk);
        return;
    }
    int64_t left = kiosk->idle_timer.due - kiosk_loop(kiosk)->now;
    if (left <= 0 || !has_anything_to_lose(kiosk) ||
        page_recordings_are_watched(&kiosk_page(kiosk)->recordings))
        return;
    timer_set(&kiosk->countdown_timer, 1000);
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_format(&text,
                  values_are_edited(&kiosk_page(kiosk)->visitor->fields)
                      ? N_("Still there? Touch the screen, or what you typed is erased in %d s.")
                      : N_("Still there? Touch the screen, or it starts again in %d s."),
                  (int)((left + 999) / 1000));
    notice_report(&kiosk->browser.ui.notice, writer_text(&text), time_earlier(1100, left));
}

void visit_note(Kiosk *kiosk) {
    Player *own = page_own_player(kiosk_page(kiosk));
    if (own)
        own->is_chosen = true;
    if (!kiosk->has_visitor && kiosk->engine->web)
        web_note_visitor(kiosk->engine->web);
    kiosk->has_visitor = true;
    storage_note_visitor(&kiosk->browser.session.scripts.storage);
    slides_pause(&kiosk->slides);
    deck_clock_follow(&kiosk->deck_clock);
    kiosk->is_at_exhibit |= page_viewing(kiosk_page(kiosk))->staging.is_exhibit;
    bool has_show = slides_exist(&kiosk->slides) || kiosk->is_borrowed ||
                    page_viewing(kiosk_page(kiosk))->staging.is_exhibit;
    int64_t patience = kiosk->settings.idle_home ? kiosk->settings.idle_home
                       : has_show                ? RESUME_TIME
                                                 : PRIVACY_TIME;
    timer_set(&kiosk->idle_timer, patience);
    timer_set(&kiosk->countdown_timer, patience - time_earlier(LONGEST_WARNING, patience / 3));
    blanking_wake(&kiosk->blanking);
}

void visit_start(Kiosk *kiosk) {
    loop_add_timer(kiosk_loop(kiosk), &kiosk->idle_timer, end_visit, kiosk);
    loop_add_timer(kiosk_loop(kiosk), &kiosk->countdown_timer, count_down, kiosk);
    kiosk->browser.session.forget = (Callback){forget_now, kiosk};
}
