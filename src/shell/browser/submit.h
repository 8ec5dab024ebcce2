/* What the buttons of forms and dialogs do. */
#pragma once

#include "shell/browser/session.h"

/* A tap on a control or on any other link. An open modal dialog keeps the rest of the page out of reach. */
void submit_or_follow(Session *session, LinkId id, Point on_page);
/* Call before each frame. Says so if something that the visitor chose has gone from the page. */
void submit_follow_choices(Session *session);
/* Enter in a field. */
void submit_implicitly(Session *session, NodeId field);

/* For a script, which has checked the form itself. `submitter` may be 0. */
void submit_for_script(Session *session, NodeId form, NodeId submitter);
