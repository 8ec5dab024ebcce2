/* A visitor's touches and keys, on their way to a page's scripts. Scrolling goes on without them. What a tap
 * or a key would do by itself waits until they have had their say, unless they are stuck. */
#pragma once

#include "shell/scripts/scripts.h"

/* Call before anything else looks at an input. */
void scripts_note_input(Scripts *scripts, const Input *input);

/* Call after gestures_touch. `upright` is on the screen. Returns whether a script takes the tap that this
 * ends. */
bool scripts_take_touch(Scripts *scripts, const Input *input, Point upright, const Gesture *gesture);

/* With `may_wait`, returns whether the script is to say what becomes of the key. */
bool scripts_take_key(Scripts *scripts, const Input *input, bool may_wait);

/* A control or a link has been chosen by a key. Returns whether a script takes that as a click. */
bool scripts_take_click(Scripts *scripts, NodeId element, Point on_page);

/* Enter in a field, on a real keyboard or on the screen's. Returns whether a script is to send the form. */
bool scripts_take_enter(Scripts *scripts, const Input *input);
