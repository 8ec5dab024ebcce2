#include "shell/browser/keys.h"

#include "base/utf8.h"
#include "shell/browser/aids.h"
#include "shell/browser/links.h"
#include "shell/browser/submit.h"
#include "shell/compositor/controls.h"
#include "shell/compositor/link_walk.h"
#include "shell/compositor/scrolling.h"
#include "shell/scripts/input.h"

enum { LINE_PIXELS = 40, FARTHER_THAN_ANY_PAGE = 4 * LIMIT_PAGE_PIXELS };

static bool walk_links(Stage *stage, Key key, int direction) {
    View *view = &stage->view;
    LinkId next = link_walk_next(view, direction);
    if (next) {
        view->wanted.focused = next;
        link_walk_reveal(view, next, &(Point){0});
        stage_focus(stage, layout_link(&view->page->layout, next)->node);
        return true;
    }
    view->wanted.focused = link_walk_current(view);
    bool is_sideways = key == KEY_LEFT || key == KEY_RIGHT;
    return (is_sideways && scrolling_move(view, (Point){direction * LINE_PIXELS, 0})) ||
           scrolling_move(view, (Point){0, direction * LINE_PIXELS});
}

/* Arrows go to the next link on screen, and scroll when there is none. With speech, up and down also stop at
 * text. Returns false at the page's end. */
static bool walk_page(Session *session, Key key) {
    int direction = key == KEY_UP || key == KEY_LEFT ? -1 : 1;
    return session->narrator.stops
               ? narrator_step(&session->narrator,
                               key == KEY_UP || key == KEY_DOWN ? STEP_TO_ANY : STEP_TO_FOCUSABLE, direction)
               : walk_links(session_stage(session), key, direction);
}

static void enter_page(Session *session, Key key) {
    View *view = &session_stage(session)->view;
    int direction = key == KEY_UP || key == KEY_LEFT ? -1 : 1;
    view->wanted.focused = 0;
    if (session->narrator.stops)
        narrator_enter(&session->narrator, direction);
    else if (direction > 0)
        scrolling_move(view, (Point){0, -FARTHER_THAN_ANY_PAGE});
    walk_page(session, key);
}

/* The toolbar lies past both ends of the page, so two buttons reach everything. */
static void walk(Session *session, Key key) {
    Stage *stage = session_stage(session);
    Overlay *bar = &session_ui(session)->toolbar.bar;
    if (walk_page(session, key))
        return;
    if (!overlay_is_shown(bar)) {
        if (session->narrator.stops)
            enter_page(session, key);
        return;
    }
    stage->view.wanted.focused = 0;
    stage_focus(stage, 0);
    overlay_ring(bar, overlay_link_beside(bar, key));
}

static PageRecording *focused_recording(Page *page) {
    FOR_EACH_RECORDING(&page->recordings, recording)
        if (recording->player && recording->has_controls &&
            recording->element == page_marks(page)->now.focused)
            return recording;
    return NULL;
}

/* Enter plays and pauses it, and Left and Right wind it. */
static bool work_recording(View *view, Key key) {
    enum { STEP = 10 * TICKS_A_SECOND };
    PageRecording *recording = view->page->is_ready ? focused_recording(view->page) : NULL;
    if (recording && key == KEY_ENTER)
        recording_toggle(view, recording->player);
    else if (recording && (key == KEY_LEFT || key == KEY_RIGHT))
        recording_wind(view, recording->player, key == KEY_LEFT ? -STEP : STEP);
    else
        return false;
    return true;
}

static void choose_link(Session *session, LinkId link, Point on_page) {
    if (!scripts_take_click(&session->scripts, layout_link(&session_page(session)->layout, link)->node,
                            on_page))
        submit_or_follow(session, link, on_page);
}

static void press_enter(Session *session) {
    View *view = &session_stage(session)->view;
    LinkId link = link_walk_current(view);
    Point point;
    if (link && link_walk_reveal(view, link, &point))
        choose_link(session, link, view_page_point(view, point));
}

bool keys_press(Session *session, Key key) {
    Stage *stage = session_stage(session);
    View *view = &stage->view;
    int screenful = view->page->setup.viewport.height * 7 / 8;
    if (work_recording(view, key))
        return false;
    if (session->narrator.stops && (key == KEY_PAGE_UP || key == KEY_PAGE_DOWN)) {
        narrator_step(&session->narrator, STEP_TO_HEADING, key == KEY_PAGE_UP ? -1 : 1);
        return false;
    }
    switch (key) {
    case KEY_UP:
    case KEY_LEFT:
    case KEY_DOWN:
    case KEY_RIGHT:
    case KEY_TAB: walk(session, key); break;
    case KEY_ACCESS: aids_offer(session); break;
    case KEY_LANGUAGES: aids_offer_languages(session); break;
    case KEY_HEADPHONES:
    case KEY_NO_HEADPHONES: aids_set_speech(session, key == KEY_HEADPHONES); break;
    case KEY_PAGE_UP: scrolling_move(view, (Point){0, -screenful}); break;
    case KEY_SPACE:
    case KEY_PAGE_DOWN: scrolling_move(view, (Point){0, screenful}); break;
    case KEY_HOME: scrolling_move(view, (Point){-LIMIT_PAGE_PIXELS, -FARTHER_THAN_ANY_PAGE}); break;
    case KEY_END: scrolling_move(view, (Point){0, FARTHER_THAN_ANY_PAGE}); break;
    case KEY_ENTER: press_enter(session); break;
    case KEY_BACKSPACE:
    case KEY_BACK: session_go(session, -1); break;
    case KEY_FORWARD: session_go(session, 1); break;
    case KEY_START: session_open(session, &session->home, HISTORY_ADDS); break;
    case KEY_RELOAD: session_reload(session); break;
    case KEY_FOLDER: session_open_folder(session); break;
    case KEY_SEARCH:
        if (set_can_list(&view->page->engine->set) &&
            toolbar_has(&session_ui(session)->toolbar, BUTTON_SEARCH))
            links_follow(session, SLICE("placard:search"));
        break;
    case KEY_ZOOM_IN: zoom_by(&session->zoom, ZOOM_STEP); break;
    case KEY_ZOOM_OUT: zoom_by(&session->zoom, 1 / ZOOM_STEP); break;
    case KEY_ZOOM_RESET: zoom_reset(&session->zoom); break;
    case KEY_ESCAPE:
        if (!online_is_opening(&session->online))
            return true;
        session_go(session, -1);
        break;
    case KEY_QUIT: return true;
    }
    return false;
}

void keys_press_button(Session *session, Button button) {
    static const Key keys[BUTTON_COUNT] = {KEY_BACK,     KEY_FORWARD, KEY_START,     KEY_FOLDER, KEY_SEARCH,
                                           KEY_ZOOM_OUT, KEY_ZOOM_IN, KEY_LANGUAGES, KEY_ACCESS};
    if (button != BUTTON_NONE)
        keys_press(session, keys[button]);
}

static void work_chooser(Session *session, Key key) {
    Overlay *cover = &session_ui(session)->chooser.cover;
    if (cover->ring && (key == KEY_ENTER || key == KEY_SPACE))
        aids_choose(session, cover->ring);
    else if (key < KEY_BACKSPACE)
        overlay_ring(cover,
                     overlay_link_beside(cover, key == KEY_UP || key == KEY_LEFT ? KEY_LEFT : KEY_RIGHT));
    else
        chooser_close(&session_ui(session)->chooser);
}

static bool work_toolbar(Session *session, Key key) {
    Toolbar *toolbar = &session_ui(session)->toolbar;
    Overlay *bar = &toolbar->bar;
    LinkId ring = bar->ring,
           next = overlay_link_beside(bar, key == KEY_UP || key == KEY_LEFT ? KEY_LEFT : KEY_RIGHT);
    Button button = toolbar_button_of(toolbar, &(Gesture){.view = &bar->view, .link = ring});
    overlay_ring(bar, 0);
    if (key == KEY_ENTER || key == KEY_SPACE) {
        keys_press_button(session, button);
        /* These are pressed several times. */
        overlay_ring(bar, button == BUTTON_ZOOM_OUT || button == BUTTON_ZOOM_IN ? ring : 0);
    } else if (key > KEY_RIGHT && key != KEY_TAB) {
        return false;
    } else if ((key == KEY_UP || key == KEY_LEFT) ? next < ring : next > ring) {
        overlay_ring(bar, next);
    } else {
        enter_page(session, key);
    }
    return true;
}

bool keys_work_own_documents(Session *session, Key key) {
    const Ui *ui = session_ui(session);
    bool is_for_chooser = ui->chooser.title && key < KEY_FORWARD;
    if (is_for_chooser)
        work_chooser(session, key);
    return is_for_chooser || (ui->toolbar.bar.ring && work_toolbar(session, key));
}

static bool has_access_key(const Tree *tree, NodeId element, uint32_t character) {
    for (Slice words = field_attribute(tree, element, "accesskey"), word;
         (word = slice_cut_word(&words)).length;)
        if (unicode_lower(utf8_cut(&word)) == unicode_lower(character) && !word.length)
            return true;
    return false;
}

void keys_access(Session *session, uint32_t character) {
    View *view = &session_stage(session)->view;
    const Tree *tree = &view->page->tree;
    NodeId element = view->page->is_ready ? NODE_ROOT : 0;
    while (element &&
           (tree_node(tree, element)->kind != NODE_ELEMENT || !has_access_key(tree, element, character)))
        element = tree_following(tree, element, 0);
    if (!element)
        return;
    LinkId link = control_link(&view->page->layout, element);
    Slice reference = tree_attribute(tree, element, NAME_href);
    Point point;
    Location target;
    if (link && link_walk_reveal(view, link, &point))
        choose_link(session, link, view_page_point(view, point));
    /* A link that is there only for a push button is often hidden. */
    else if (reference.data && links_aim(session, element, reference, &target) == LOAD_OK)
        links_open(session, &target);
}
