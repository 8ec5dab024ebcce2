/* What a visitor can ask for through the toolbar's buttons for access and language, and giving it to them. */
#pragma once

#include "shell/browser/session.h"

/* Either closes its chooser if that is open. */
void aids_offer(Session *session);
void aids_offer_languages(Session *session);
/* `link` is one of the chooser's. */
void aids_choose(Session *session, LinkId link);

/* For headphones. Whoever plugs them in may not see where a finger lands, so a touch then explores. */
void aids_set_speech(Session *session, bool is_on);
/* While speech is on, some keys work it. Returns whether this is one. */
bool aids_take_key(Session *session, const Input *input);

/* Whether the visitor has changed any. */
bool aids_are_chosen(const Session *session);
/* The page is the caller's to load again. */
void aids_forget(Session *session);
