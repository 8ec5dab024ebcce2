/* What is said of a stop: its name in its own language, and then its role and state in the visitor's. */
#pragma once

#include "document/access/stops.h"
#include "document/page/page.h"
#include "shell/access/speech.h"

/* False, with nothing said, while a helper is still reading its words. */
bool phrases_say_stop(Speech *speech, Page *page, const Stop *stop);
/* Whether it is ticked, open, and so on: messages in English, a line each. */
void phrases_write_state(Page *page, NodeId element, Writer *out);
Slice phrases_language(const Page *page, const Box *box);
