/* What may be told of a screen to somebody who is not standing in front of it. */
#pragma once

#include "shell/browser/session.h"

/* Whether what a visitor has typed is on the screen, or may be: in a field, a search, or a server's answer.
 */
bool privacy_shows_typing(const Session *session);
/* The page's location, without any part that a visitor's text could have got into. */
void privacy_write_location(const Session *session, Writer *out);
