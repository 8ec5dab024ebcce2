/* What touching a link or a control does. */
#pragma once

#include "shell/browser/session.h"

/* `reference` is relative to the current page. */
bool links_follow(Session *session, Slice reference);
/* The same, as if the link stood on the home page. What is not there is looked for beside the page. */
bool links_follow_from_home(Session *session, Slice reference);
void links_activate(Session *session, LinkId link, Point on_page);
/* A link in a zone's slide has been touched. The slide then stays, as the document of an ordinary frame,
 * unless the link leads to a page by itself. Returns whether the touch is still to be dealt with there. */
bool links_leave_zone(Session *session, const View *zone, LinkId link);
/* Where a reference in `element` leads, and the way there. */
LoadStatus links_aim(const Session *session, NodeId element, Slice reference, Location *target);
bool links_open(Session *session, const Location *target);
