#include "shell/browser/browser.h"

#include "document/formats/formats.h"
#include "document/forms/values.h"
#include "engine/scene/hit_test.h"
#include "shell/browser/aids.h"
#include "shell/browser/album.h"
#include "shell/browser/keys.h"
#include "shell/browser/links.h"
#include "shell/browser/script_host.h"
#include "shell/browser/searching.h"
#include "shell/browser/submit.h"
#include "shell/compositor/change.h"
#include "shell/compositor/scrolling.h"
#include "shell/scripts/input.h"
#include "shell/search/results.h"

static bool is_visited(void *browser, const char *path) {
    return history_has_visited(&((Browser *)browser)->session.navigation.history, path);
}

static bool write_own_page(void *browser, Page *page, Writer *out) {
    if (!location_is_search(&page->location))
        return false;
    searching_write(&((Browser *)browser)->searching, page, out);
    return true;
}

static void drop_search(void *browser) {
    search_index_forget(&((Browser *)browser)->searching.index);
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
    Browser *browser = context;
    Session *session = &browser->session;
    online_follow(&session->online);
    typing_follow(&session->typing);
    searching_follow(&browser->searching);
    submit_follow_choices(session);
    if (browser->ui.dialog.state == DIALOG_OPEN && !scripts_of_load(&session->scripts, session->asking_load))
        browser->ui.dialog.state = DIALOG_CLOSED;
    browser->ui.toolbar.enabled = 0;
    for (Button button = 0; button < BUTTON_COUNT; button++)
        browser->ui.toolbar.enabled |= (unsigned)button_works(session, button) << button;
    ui_follow(&browser->ui);
    narrator_follow(&session->narrator);
}

bool browser_start(Browser *browser, Engine *engine, Loop *loop) {
    Page *page = page_open(engine, PAGE_MAIN);
    if (!page)
        return false;
    page->owner = (PageOwner){is_visited, write_own_page, browser};
    engine->drop_search = (Callback){drop_search, browser};
    browser->stage.before_frame = (Callback){prepare_frame, browser};
    stage_start(&browser->stage, page, loop);
    ui_start(&browser->ui, &browser->stage);
    session_start(&browser->session, &browser->ui);
    script_host_start(&browser->session);
    searching_start(&browser->searching, &browser->session);
    return true;
}

void browser_close(Browser *browser) {
    scripts_close(&browser->session.scripts);
    narrator_forget(&browser->session.narrator);
    search_index_forget(&browser->searching.index);
    values_forget(&browser->session.navigation.visitor.fields);
    stage_close(&browser->stage);
}

/* To the next slide or, where the visitor has left the slides or there are none, the next picture. */
static Request turn(Session *session, int direction) {
    if (direction > 0 && page_viewer(session_page(session))->paging == PAGING_ROWS &&
        view_turn_lists(&session_stage(session)->view, false))
        return REQUEST_DONE;
    if (session_stage(session)->gestures.swipes_anywhere && !history_can_go(&session->navigation.history, -1))
        return direction > 0 ? REQUEST_NEXT : REQUEST_PREVIOUS;
    return session_turn(session, direction) ? REQUEST_DONE : REQUEST_NONE;
}

Request browser_turn(Browser *browser, int direction) {
    return turn(&browser->session, direction);
}

/* A swipe goes back while there is somewhere to go back to. On a picture it has to start at the edge for
 * that. */
static Request swipe(Session *session, Gesture gesture) {
    if (page_viewing(session_page(session))->staging.is_exhibit)
        return REQUEST_NONE;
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
        (page->fault.is_set &&
         format_viewer(format_by_name(slice_of(page->location.path)))->paging == PAGING_NEIGHBOURS);
    bool is_paging = is_picture && page_viewing(page)->turns &&
                     (key == KEY_PAGE_UP || key == KEY_PAGE_DOWN || key == KEY_SPACE);
    if (page_own_player(page) && !page->setup.look.is_slide && (key == KEY_LEFT || key == KEY_RIGHT) &&
        page_marks(session_page(session))->now.focused)
        return keys_press(session, key) ? REQUEST_QUIT : REQUEST_NONE;
    if (page_own_player(page) && (key == KEY_SPACE || key == KEY_ENTER)) {
        recording_toggle(&session_stage(session)->view, page_own_player(page));
        return REQUEST_DONE;
    }
    if (page_viewing(page)->staging.is_exhibit)
        return keys_press(session, key) ? REQUEST_QUIT : REQUEST_NONE;
    if (is_paging)
        return turn(session, key == KEY_PAGE_UP ? -1 : 1);
    if (!(is_picture || page_viewing(page)->turns) || (key != KEY_LEFT && key != KEY_RIGHT))
        return keys_press(session, key) ? REQUEST_QUIT : REQUEST_NONE;
    int direction = key == KEY_RIGHT ? 1 : -1;
    if (scrolling_move(&session_stage(session)->view, (Point){direction * STEP_PIXELS, 0}))
        return REQUEST_DONE;
    return turn(session, direction);
}

static void tap(Session *session, Gesture gesture, bool is_for_script) {
    Stage *stage = session_stage(session);
    Ui *ui = session_ui(session);
    Point upright = stage->gestures.touch.start;
    if (gesture.view->level > LEVEL_PAGE) {
        if (gesture.view == &ui->chooser.cover.view && gesture.link)
            aids_choose(session, gesture.link);
        else if (!dialog_take_tap(&ui->dialog, &gesture))
            keys_press_button(session, toolbar_button_of(&ui->toolbar, &gesture));
        return;
    }
    if (!gesture.link && toolbar_shows_more_at(&ui->toolbar, upright)) {
        keys_press(session, KEY_PAGE_DOWN);
        return;
    }
    RecordingGrip grip = recording_grip_at(gesture.view, gesture.point);
    if (grip.player) {
        recording_touch(gesture.view, &grip, gesture.point);
        return;
    }
    if (ui->notice.code[0])
        notice_remove(&ui->notice);
    if (is_for_script)
        return;
    /* A shape that only a script could have answered. */
    if (gesture.link && gesture.view->page->tree.is_scripted &&
        layout_link(&gesture.view->page->layout, gesture.link)->hotspot &&
        !layout_link(&gesture.view->page->layout, gesture.link)->href.length)
        gesture.link = 0;
    if (gesture.link && gesture.view->level == LEVEL_IN_ZONE) {
        if (!links_leave_zone(session, gesture.view, gesture.link))
            return;
        gesture.point = view_page_point(&stage->view, upright);
        gesture.link = hit_test(&session_page(session)->list, gesture.point, stage->view.wanted.scroll, 0);
    }
    if (gesture.link) {
        submit_or_follow(session, gesture.link, gesture.point);
        return;
    }
    stage_focus(stage, 0);
    const Page *page = session_page(session);
    if (page_viewing(page)->staging.advances_on_tap && page->setup.look.scale == 0)
        session->turn(session->owner, 1);
    else if (!page_viewing(page)->staging.is_exhibit)
        zoom_tap(&session->zoom, upright);
}

static Request touch(Session *session, const Input *input) {
    Stage *stage = session_stage(session);
    Point point = display_upright_point(&stage->display, input->point);
    Gesture gesture = gestures_touch(&stage->gestures, input->kind, input->finger, point);
    bool is_for_script = scripts_take_touch(&session->scripts, input, point, &gesture);
    switch (gesture.kind) {
    case GESTURE_NONE: break;
    case GESTURE_TAP: tap(session, gesture, is_for_script); break;
    case GESTURE_SWIPE: return swipe(session, gesture);
    case GESTURE_PINCH_BEGINS:
    case GESTURE_PINCH_MOVES:
    case GESTURE_PINCH_ENDS: zoom_pinch(&session->zoom, gesture); break;
    }
    return REQUEST_NONE;
}

/* Any input ends what is being said, and Space and Escape do only that. Returns whether nothing is left to
 * do. */
static bool serve_listener(Session *session, Input *input) {
    Narrator *narrator = &session->narrator;
    if (!narrator->stops)
        return false;
    if (input_is_touch(input) && session_page(session)->engine->aids.explores &&
        !explore_touch(&session->explorer, input))
        return true;
    bool was_speaking = narrator->is_speaking;
    if (input->kind == INPUT_PRESS || !input_is_touch(input))
        narrator_hush(narrator);
    if (input->kind == INPUT_KEY && (input->key == KEY_ESCAPE || input->key == KEY_SPACE) && was_speaking)
        return !session->typing.is_on;
    return !session->typing.is_on && !typing_takes_text(&session->typing) && aids_take_key(session, input);
}

Request browser_input(Browser *browser, const Input *given) {
    Stage *stage = &browser->stage;
    Input own = *given, *input = &own;
    stage_finish_layout(stage);
    if (serve_listener(&browser->session, input) ||
        (input->kind == INPUT_KEY && keys_work_own_documents(&browser->session, input->key)))
        return REQUEST_NONE;
    /* A finger must see what it touches. */
    if (input->kind == INPUT_PRESS) {
        if (ui_ringed(&browser->ui))
            overlay_ring(ui_ringed(&browser->ui), 0);
        stage_hold(stage, 0);
        display_end_fade(&stage->display);
    }
    Scripts *scripts = &browser->session.scripts;
    scripts_note_input(scripts, input);
    if (searching_take(&browser->searching, input) ||
        (input->kind == INPUT_KEY && dialog_take_key(&browser->ui.dialog, input->key)))
        return REQUEST_NONE;
    if (scripts_take_key(scripts, input, !browser->session.typing.is_on))
        return REQUEST_NONE;
    TypingResult typed = typing_input(&browser->session.typing, input);
    if (typed == TYPING_SUBMITS && location_is_search(&browser_page(browser)->location))
        stage_focus(stage, 0);
    else if (typed == TYPING_SUBMITS && !scripts_take_enter(scripts, input))
        submit_implicitly(&browser->session, browser->session.navigation.visitor.fields.edited);
    if (typed != TYPING_PASSES)
        return REQUEST_NONE;
    switch (input->kind) {
    case INPUT_PRESS:
    case INPUT_MOVE:
    case INPUT_RELEASE:
    case INPUT_CANCEL: return touch(&browser->session, input);
    case INPUT_WHEEL: scrolling_move(&stage->view, input->point); break;
    case INPUT_KEY: return press(&browser->session, input->key);
    case INPUT_TEXT:
    case INPUT_ACCESS_KEY: keys_access(&browser->session, input->character); break;
    case INPUT_QUIT: return REQUEST_QUIT;
    case INPUT_SPARE_KEY:
    case INPUT_EXPOSE:
    case INPUT_RESIZE: break;
    }
    return REQUEST_NONE;
}
