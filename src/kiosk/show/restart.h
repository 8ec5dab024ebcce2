/* Starting the open set afresh, as a sign or as a kiosk. */
#pragma once

#include "kiosk/show/kiosk_state.h"

void restart_forget_visitor(Kiosk *kiosk);
/* To that slide, or to the home page of a set without slides. */
void restart_from(Kiosk *kiosk, const SlidePlace *place);
void restart_from_top(Kiosk *kiosk);

void restart_load_playlist(Kiosk *kiosk, Playlist *playlist, const Diagnostics *diagnostics);
/* Whether loading it now would give others than those that play. */
bool restart_has_other_slides(Kiosk *kiosk);

/* By its settings and what is plugged in. */
bool restart_wants_sign(const Kiosk *kiosk);
/* Call when it may have become a sign, or a kiosk. Returns whether it has started over for that. */
bool restart_follow_sign(Kiosk *kiosk);
