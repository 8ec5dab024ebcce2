/* From a picture to the next one in its folder, and from a slide of a PDF to the next. */
#pragma once

#include "browser/session.h"

/* `direction` is 1 or -1, and pictures go round. False if there is nothing to turn to. */
bool album_turn(Session *session, int direction);
