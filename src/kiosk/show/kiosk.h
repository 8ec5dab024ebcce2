/* A browser that lives unattended: which set it shows and with what settings, and forgetting each visitor. */
#pragma once

#include "kiosk/show/visit.h"

/* `kiosk` is zeroed but for its first three fields and those of its browser's stage, and must not move
 * afterwards. False if there is no memory. */
bool kiosk_start(Kiosk *kiosk, Engine *engine, const Settings *settings, Loop *loop, Bitmap screen,
                 const Location *start);
void kiosk_close(Kiosk *kiosk);

void kiosk_resize(Kiosk *kiosk, Bitmap screen);
void kiosk_set_reach(Kiosk *kiosk, bool is_out_of_reach);
/* Whether its set is what the owner's page or `follow` has published. */
bool kiosk_shows_published(const Kiosk *kiosk);
void kiosk_input(Kiosk *kiosk, const Input *input);
/* A fault of the machine has come, changed or gone. Either text may be empty. */
void kiosk_replace_fault(Kiosk *kiosk, const char *subject, const char *old, const char *fault);
/* Reads `machine-dir` again, and shows the faults that are new. */
void kiosk_hear_machine(Kiosk *kiosk);
/* An empty text lifts it. Returns 0, or the errno for which it would not outlast a restart. */
int kiosk_alert(Kiosk *kiosk, Slice text);
/* To the next slide, page or picture, without pausing a show. `direction` is 1 or -1. False if there is none.
 */
bool kiosk_turn(Kiosk *kiosk, int direction);
