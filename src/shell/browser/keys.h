/* What keys do. The toolbar's buttons stand for keys too. */
#pragma once

#include "platform/input.h"
#include "shell/browser/session.h"

#define ZOOM_STEP 1.25f

/* Returns whether it asks to quit. */
bool keys_press(Session *session, Key key);
/* Works the element whose accesskey is that character, if there is one. */
void keys_access(Session *session, uint32_t character);
