/* From a picture to the next one in its folder. */
#pragma once

#include "browser/session.h"

/* `direction` is 1 or -1, and it goes round. False if the page is no picture with others beside it. */
bool album_turn(Session *session, int direction);
