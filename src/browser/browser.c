#include "browser/browser.h"

#include "browser/album.h"
#include "browser/keys.h"
#include "browser/links.h"
#include "browser/submit.h"
#include "formats/formats.h"
#include "forms/values.h"
#include "search/results.h"
#include "view/scrolling.h"

enum { SEARCH_UPDATE = 300 };

static bool is_visited(void *browser, const char *path) {
    return history_has_visited(&((Browser *)browser)->session.navigation.history, path);
}

static bool write_own_page(void *context, Page *page, Writer *out) {
    Browser *browser = context;
    if (!location_is_search(&page->location))
        return false;
    search_index_start(&browser->search, page);
    bool may_find_more = page->location.query[0] && !atomic_load(&browser->search.is_finished);
    timer_set(&browser->search_timer, may_find_more ? SEARCH_UPDATE : NEVER);
    search_page_write(page, &browser->search, out);
    return true;
}

static void drop_search(void *browser) {
    search_index_forget(&((Browser *)browser)->search);
}

static void update_results(void *context) {
    Browser *browser = context;
    if (gestures_finger_is_down(&browser->stage.gestures))
        timer_set(&browser->search_timer, SEARCH_UPDATE);
    else if (location_is_search(&browser->page.location))
        navigation_reload(&browser->session.navigation);
}

void browser_finish_search(Browser *browser) {
    if (!timer_is_set(&browser->search_timer))
        return;
    search_index_wait(&browser->search);
    timer_stop(&browser->search_timer);
    update_results(browser);
}

static bool button_works(const Session *session, Button button) {
    switch (button) {
    case BUTTON_BACK: return session_can_go(session, -1);
    case BUTTON_FORWARD: return session_can_go(session, 1);
    case BUTTON_FOLDER:
    case BUTTON_SEARCH: return set_can_list(&session_page(session)->engine->set);
    case BUTTON_ZOOM_OUT: return zoom_can_change(&session->zoom, 1 / ZOOM_STEP);
    case BUTTON_ZOOM_IN: return zoom_can_change(&session->zoom, ZOOM_STEP);
    default: return true;
    }
}

static void prepare_frame(void *context) {
    Session *session = context;
    Stage *stage = session_stage(session);
    updates_follow(&session->updates);
    online_follow(&session->online);
    typing_follow(&session->typing);
    submit_follow_choices(session);
    for (Button button = 0; button < BUTTON_COUNT; button++) {
        ButtonLook look = gestures_press_button(&stage->gestures, button) ? LOOK_PRESSED : LOOK_READY;
        stage->view.wanted.buttons[button] = button_works(session, button) ? look : LOOK_DISABLED;
    }
}

void browser_start(Browser *browser, Engine *engine, Loop *loop) {
    browser->page.engine = engine;
    browser->page.owner = (PageOwner){is_visited, write_own_page, browser, drop_search};
    browser->stage.before_frame = (Callback){prepare_frame, &browser->session};
    stage_start(&browser->stage, &browser->page, loop);
    session_start(&browser->session, &browser->stage);
    loop_add_timer(loop, &browser->search_timer, update_results, browser);
}

void browser_close(Browser *browser) {
    search_index_forget(&browser->search);
    values_forget(&browser->page.fields);
    arrivals_close(&browser->stage.arrivals);
    view_close(&browser->stage.view);
}

/* To the next slide or, where the visitor has left the slides or there are none, the next picture. */
static Request turn(Session *session, int direction) {
    if (direction > 0 && session_page(session)->markup.is_view && updates_turn(&session->updates, false))
        return REQUEST_DONE;
    if (session_stage(session)->gestures.swipes_anywhere && !history_can_go(&session->navigation.history, -1))
        return direction > 0 ? REQUEST_NEXT : REQUEST_PREVIOUS;
    return album_turn(session, direction) ? REQUEST_DONE : REQUEST_NONE;
}

Request browser_turn(Browser *browser, int direction) {
    return turn(&browser->session, direction);
}

/* A swipe goes back while there is somewhere to go back to. On a picture it has to start at the edge for
 * that. */
static Request swipe(Session *session, Gesture gesture) {
    bool goes_back = gesture.is_from_edge && history_can_go(&session->navigation.history, -1);
    Request request = goes_back ? REQUEST_NONE : turn(session, gesture.direction);
    if (request == REQUEST_NONE && gesture.direction < 0)
        session_go(session, -1);
    return request;
}

/* On a picture the arrows turn, unless it is magnified and can move that way. Slides also obey a presenter's
 * keys. */
static Request press(Session *session, Key key) {
    enum { STEP_PIXELS = 80 };
    const Page *page = session_page(session);
    bool is_picture =
        page_is_picture(page) ||
        (page->fault.is_set && format_is(format_by_name(slice_of(page->location.path)), KIND_PICTURE));
    bool is_paging = page->markup.pdf.view == PDF_SLIDE &&
                     (key == KEY_PAGE_UP || key == KEY_PAGE_DOWN || key == KEY_SPACE);
    if (page_own_player(page) && (key == KEY_SPACE || key == KEY_ENTER)) {
        clip_toggle(&session_stage(session)->view, page_own_player(page));
        return REQUEST_DONE;
    }
    if (is_paging)
        return turn(session, key == KEY_PAGE_UP ? -1 : 1);
    if (!is_picture || (key != KEY_LEFT && key != KEY_RIGHT))
        return keys_press(session, key) ? REQUEST_QUIT : REQUEST_NONE;
    int direction = key == KEY_RIGHT ? 1 : -1;
    if (scrolling_move(&session_stage(session)->view, (Point){direction * STEP_PIXELS, 0}))
        return REQUEST_DONE;
    return turn(session, direction);
}

static void tap(Session *session, Gesture gesture) {
    Stage *stage = session_stage(session);
    Point scroll = stage->view.wanted.scroll;
    ClipGrip grip = clip_grip_at(&stage->view, gesture.point);
    if (grip.player) {
        clip_touch(&stage->view, &grip, gesture.point);
        return;
    }
    if (stage->view.wanted.code[0])
        view_notify(&stage->view, SLICE(""), NEVER);
    if (gesture.link) {
        submit_or_follow(session, gesture.link, gesture.point);
        return;
    }
    stage_focus(stage, 0);
    zoom_tap(&session->zoom, (Point){gesture.point.x - scroll.x, gesture.point.y - scroll.y});
}

static Request act_on(Session *session, Gesture gesture) {
    static const Key keys[BUTTON_COUNT] = {KEY_BACK,   KEY_FORWARD,  KEY_START,  KEY_FOLDER,
                                           KEY_SEARCH, KEY_ZOOM_OUT, KEY_ZOOM_IN};
    switch (gesture.kind) {
    case GESTURE_NONE: break;
    case GESTURE_TAP: tap(session, gesture); break;
    case GESTURE_BUTTON: keys_press(session, keys[gesture.button]); break;
    case GESTURE_MORE: keys_press(session, KEY_PAGE_DOWN); break;
    case GESTURE_SWIPE: return swipe(session, gesture);
    case GESTURE_PINCH_BEGINS:
    case GESTURE_PINCH_MOVES:
    case GESTURE_PINCH_ENDS: zoom_pinch(&session->zoom, gesture); break;
    }
    return REQUEST_NONE;
}

Request browser_input(Browser *browser, const Input *input) {
    Stage *stage = &browser->stage;
    stage_finish_layout(stage);
    /* A finger must see what it touches. */
    if (input->kind == INPUT_PRESS) {
        stage_hold(stage, 0);
        view_end_fade(&stage->view);
    }
    TypingResult typed = typing_input(&browser->session.typing, input);
    if (typed == TYPING_SUBMITS)
        submit_implicitly(&browser->session, browser->page.fields.edited);
    if (typed != TYPING_PASSES)
        return REQUEST_NONE;
    switch (input->kind) {
    case INPUT_PRESS:
    case INPUT_MOVE:
    case INPUT_RELEASE:
    case INPUT_CANCEL: {
        Point point = view_upright_point(&stage->view, input->point);
        return act_on(&browser->session, gestures_touch(&stage->gestures, input->kind, input->finger, point));
    }
    case INPUT_WHEEL: scrolling_move(&stage->view, input->point); break;
    case INPUT_KEY: return press(&browser->session, input->key);
    case INPUT_TEXT:
        if (location_is_search(&browser->page.location))
            session_type(&browser->session, input->character);
        else
            keys_access(&browser->session, input->character);
        break;
    case INPUT_ACCESS_KEY: keys_access(&browser->session, input->character); break;
    case INPUT_QUIT: return REQUEST_QUIT;
    case INPUT_SPARE_KEY:
    case INPUT_EXPOSE:
    case INPUT_RESIZE: break;
    }
    return REQUEST_NONE;
}
