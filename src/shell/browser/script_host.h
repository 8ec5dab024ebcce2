/* What a page's scripts may ask of the browser: what a tap or a key does by itself, the focus, forms, the
 * history and dialogs. They can do what a visitor could do with the page's own links and controls. */
#pragma once

#include "shell/browser/session.h"

/* Makes the session their host. */
void script_host_start(Session *session);
