/* One page without a browser around it: `render`, `dump` and `tidy`. Those return the exit status. */
#pragma once

#include "kiosk/settings.h"
#include "page/page.h"

/* Opens the argument's set, and makes `page` ready to read `location`. False after reporting why not. */
bool document_prepare(Engine *engine, const Settings *settings, const char *argument, Page *page,
                      Location *location);
/* Waits for its files if they come from a server. False when it shows an error page instead. */
bool document_load(Page *page, Location *location);
/* Writes a PNG of the page's first screen, reduced to `width` pixels. */
bool document_save_thumbnail(Page *page, int width, const char *path);

int run_render(Engine *engine, const Settings *settings, const char *argument);
int run_dump(Engine *engine, const Settings *settings, const char *what, const char *argument);
int run_tidy(Engine *engine, const Settings *settings, const char *argument);
