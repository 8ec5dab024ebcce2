/* One page without a browser around it: `render`, `dump` and `tidy`. Those return the exit status. */
#pragma once

#include "document/page/page.h"
#include "kiosk/settings/settings.h"
#include "kiosk/show/zones.h"
#include "shell/compositor/stage.h"
#include "shell/scripts/scripts.h"
#include "shell/ui/notice.h"

/* A page without a browser around it, at one moment. */
typedef struct {
    Loop loop;
    Stage stage;
    Zones zones;
    Notice notice;
    Scripts scripts;
} Still;

static inline Page *still_page(const Still *still) {
    return still->stage.view.page;
}

/* Opens the argument's set, and makes `page` ready to read `location`. False after reporting why not. */
bool document_prepare(Engine *engine, const Settings *settings, const char *argument, Still *still,
                      Location *location);
/* Waits for its files if they come from a server. False when it shows an error page instead. */
bool document_load(Still *still, Location *location);
/* Writes a PNG of the page's first screen, reduced to `width` pixels. */
bool document_save_thumbnail(Still *still, int width, const char *path);

int run_render(Engine *engine, const Settings *settings, const char *argument);
int run_dump(Engine *engine, const Settings *settings, const char *what, const char *argument);
int run_tidy(Engine *engine, const Settings *settings, const char *argument);
