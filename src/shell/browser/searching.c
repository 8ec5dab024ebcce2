#include "shell/browser/searching.h"

#include "document/forms/values.h"
#include "shell/compositor/change.h"
#include "shell/search/results.h"

enum { UPDATE_TIME = 300, MARKUP_BYTES = 1 << 20 };

static bool is_showing(const Searching *searching) {
    const Page *page = session_page(searching->session);
    return page->is_ready && location_is_search(&page->location) && !page->fault.is_set;
}

static NodeId field_of(const Searching *searching) {
    return tree_find_tag(&session_page(searching->session)->tree, NAME_input);
}

void searching_write(Searching *searching, Page *page, Writer *out) {
    search_index_start(&searching->index, page);
    bool may_find_more = page->location.query[0] && !atomic_load(&searching->index.is_finished);
    timer_set(&searching->timer, may_find_more ? UPDATE_TIME : NEVER);
    search_page_write(page, &searching->index, out);
}

static void rewrite(Searching *searching) {
    Session *session = searching->session;
    char *memory = memory_reserve(MARKUP_BYTES);
    Writer html = writer_over(memory, memory ? MARKUP_BYTES : 0);
    searching_write(searching, session_page(session), &html);
    if (!memory || !view_rewrite(&session_stage(session)->view, writer_text(&html)))
        navigation_reload(&session->navigation);
    memory_release(memory, MARKUP_BYTES);
}

static void update(void *context) {
    Searching *searching = context;
    if (gestures_finger_is_down(&session_stage(searching->session)->gestures))
        timer_set(&searching->timer, UPDATE_TIME);
    else if (is_showing(searching))
        rewrite(searching);
}

void searching_start(Searching *searching, Session *session) {
    searching->session = session;
    loop_add_timer(session_stage(session)->views.loop, &searching->timer, update, searching);
}

static void begin_typing(Searching *searching) {
    typing_begin(&searching->session->typing, field_of(searching), NULL, true);
}

/* The location holds the query, and says whether the keyboard has been put away. So the way back finds both.
 */
void searching_follow(Searching *searching) {
    Session *session = searching->session;
    Page *page = session_page(session);
    if (!is_showing(searching)) {
        searching->visit = 0;
        return;
    }
    if (searching->visit != page->visitor->visit && !page->location.fragment[0])
        begin_typing(searching);
    searching->visit = page->visitor->visit;
    /* A query is no form that new content would have to wait for. */
    page->visitor->changes.is_filling_in = false;
    char buffer[LIMIT_FIELD_BYTES];
    Writer query = writer_over(buffer, sizeof buffer);
    values_write(page_marks(page), field_of(searching), &query);
    Location location = search_page_location(writer_text(&query), panel_height(&session_ui(session)->panel));
    if (!strcmp(location.query, page->location.query) && !strcmp(location.fragment, page->location.fragment))
        return;
    page->location = history_current(&session->navigation.history)->location = location;
    rewrite(searching);
}

bool searching_take(Searching *searching, const Input *input) {
    Session *session = searching->session;
    if (!is_showing(searching))
        return false;
    if (searching->visit != session_page(session)->visitor->visit)
        searching_follow(searching);
    bool is_key = input->kind == INPUT_KEY;
    if (is_key && input->key == KEY_ESCAPE) {
        session_go(session, -1);
        return true;
    }
    bool asks_for_keys = is_key && input->key == KEY_SEARCH;
    bool edits =
        input->kind == INPUT_TEXT || (is_key && (input->key == KEY_SPACE || input->key == KEY_BACKSPACE));
    if (asks_for_keys || (edits && !session->typing.is_on))
        begin_typing(searching);
    return asks_for_keys;
}

void searching_finish(Searching *searching) {
    if (!timer_is_set(&searching->timer))
        return;
    search_index_wait(&searching->index);
    timer_stop(&searching->timer);
    update(searching);
}
