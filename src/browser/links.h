/* What touching a link or a control does. */
#pragma once

#include "browser/session.h"

/* `reference` is relative to the current page. */
bool links_follow(Session *session, Slice reference);
/* The same, as if the link stood on the home page. What is not there is looked for beside the page. */
bool links_follow_from_home(Session *session, Slice reference);
void links_activate(Session *session, LinkId link, Point on_page);
/* Where a reference in `element` leads, and the way there. */
LoadStatus links_aim(const Session *session, NodeId element, Slice reference, Location *target);
bool links_open(Session *session, const Location *target);
