/* What touching a link or a control does. */
#pragma once

#include "browser/session.h"

/* `reference` is relative to the current page. */
bool links_follow(Session *session, Slice reference);
void links_activate(Session *session, LinkId link, Point on_page);
