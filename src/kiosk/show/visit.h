/* A visitor's time at the screen: when it ends, and the warning before that. */
#pragma once

#include "kiosk/show/kiosk_state.h"

enum { FINGER_PATIENCE = 1000 }; /* milliseconds, after which what a finger has held up is tried again */

void visit_start(Kiosk *kiosk);
/* Somebody is there. Every input says so by itself. */
void visit_note(Kiosk *kiosk);
/* Nothing moves on under a resting finger. One that rests for ten minutes is a drop of water, or a lost
 * release. */
bool visit_is_held(Kiosk *kiosk);
