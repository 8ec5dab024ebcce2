#include "kiosk/commands/privacy.h"

#include "document/forms/values.h"

/* A server can put what it was sent on any later page, and into the path that it redirects to. */
static bool may_echo(const Session *session) {
    const Page *page = session_page(session);
    return page->location.scheme == SCHEME_WEB &&
           (session->typing.has_typed || engine_serves_visitor(page->engine));
}

bool privacy_shows_typing(const Session *session) {
    const Page *page = session_page(session);
    const Location *location = &page->location;
    return values_are_edited(&page->visitor->fields) || may_echo(session) ||
           (location_is_search(location) && location->query[0]) ||
           strstr(location->fragment, SEARCH_HIT_PREFIX);
}

void privacy_write_location(const Session *session, Writer *out) {
    const Page *page = session_page(session);
    Location location = page->location;
    char *search_hit = strstr(location.fragment, SEARCH_HIT_PREFIX);
    if (search_hit)
        *search_hit = '\0';
    location.query[0] = '\0';
    location.path[url_without_query(slice_of(location.path)).length] = '\0';
    if (may_echo(session))
        writer_put(out, url_origin(slice_of(location.path)));
    else
        set_write_location(&page->engine->set, &location, out);
}
