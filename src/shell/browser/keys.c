#include "shell/browser/keys.h"

#include "base/utf8.h"
#include "shell/browser/links.h"
#include "shell/browser/submit.h"
#include "shell/compositor/controls.h"
#include "shell/compositor/link_walk.h"
#include "shell/compositor/scrolling.h"
#include "shell/scripts/input.h"

enum { LINE_PIXELS = 40, FARTHER_THAN_ANY_PAGE = 4 * LIMIT_PAGE_PIXELS };

/* Arrows go to the next link on screen, and scroll when there is none, so two buttons reach everything. */
static void walk(Stage *stage, int direction, bool is_sideways) {
    View *view = &stage->view;
    LinkId next = link_walk_next(view, direction);
    if (next) {
        view->wanted.focused = next;
        link_walk_reveal(view, next, &(Point){0});
        stage_focus(stage, layout_link(&view->page->layout, next)->node);
        return;
    }
    view->wanted.focused = link_walk_current(view);
    if (!is_sideways || !scrolling_move(view, (Point){direction * LINE_PIXELS, 0}))
        scrolling_move(view, (Point){0, direction * LINE_PIXELS});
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
    switch (key) {
    case KEY_UP:
    case KEY_LEFT: walk(stage, -1, key == KEY_LEFT); break;
    case KEY_DOWN:
    case KEY_RIGHT:
    case KEY_TAB: walk(stage, 1, key == KEY_RIGHT); break;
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
