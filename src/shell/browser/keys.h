/* What keys do. The toolbar's buttons stand for keys too. */
#pragma once

#include "platform/input.h"
#include "shell/browser/session.h"

#define ZOOM_STEP 1.25f

/* Returns whether it asks to quit. */
bool keys_press(Session *session, Key key);
/* Works the element whose accesskey is that character, if there is one. */
void keys_access(Session *session, uint32_t character);
/* The toolbar's buttons stand for keys. */
void keys_press_button(Session *session, Button button);
/* Returns whether the key was for the chooser or the toolbar. */
bool keys_work_own_documents(Session *session, Key key);
