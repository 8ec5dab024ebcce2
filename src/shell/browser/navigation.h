/* From page to page, and back. Nothing here waits for a server: it shows what there is. */
#pragma once

#include "shell/browser/history.h"
#include "shell/compositor/draft.h"
#include "shell/compositor/stage.h"
#include "shell/ui/ui.h"

#define ZOOM_LEAST 0.25f
#define ZOOM_MOST 8.0f

typedef enum { HISTORY_ADDS, HISTORY_REPLACES } HistoryEffect;

typedef struct {
    Stage *stage;
    Ui *ui;
    /* May be NULL. It may set the page's `look`, and returns NULL or why the location must not be loaded. */
    const char *(*before_load)(void *owner, const Location *location);
    void *owner;
    uint64_t visits;
    Visitor visitor;
    Draft draft; /* of the page that is expected next */
    Callback after_load;
    /* navigation_refit applies a change in these. */
    float zoom, visitor_zoom;
    bool wants_toolbar;
    History history;
    bool awaits_scroll; /* a PDF that is being opened goes where its entry says, and not to its fragment */
} Navigation;

/* It is another after a draft has taken its place, so ask again after each step. */
static inline Page *navigation_page(const Navigation *navigation) {
    return navigation->stage->view.page;
}
/* What a page at that location would be built for, unless it is a slide. */
PageSetup navigation_setup_for(const Navigation *navigation, const Location *location);

/* page_locate. What cannot be opened gives a notice, keeps the page, and returns false. */
bool navigation_locate(Navigation *navigation, Location *location);
/* Gives that notice, and returns false. */
bool navigation_refuse(Navigation *navigation, const Location *location, LoadStatus status);

/* These four return false if they show an error page. */
/* `location` has been located. */
bool navigation_arrive(Navigation *navigation, const Location *location, HistoryEffect effect);
/* Forgets the history, and so has no page to keep. */
bool navigation_restart(Navigation *navigation, const Location *location);
/* Keeps the position and what the visitor has changed. */
bool navigation_reload(Navigation *navigation);
/* Keeps only the position, and a form that is being filled in. */
bool navigation_reload_afresh(Navigation *navigation);

/* For scripts: another entry of the same document, which is not scrolled for it. */
void navigation_move_within(Navigation *navigation, const Location *location, HistoryEffect effect,
                            uint32_t script_entry);
/* And before a page reloads itself. */
void navigation_forget_changes(Navigation *navigation);

/* `step` is one that the history can go. */
bool navigation_step_loads(const Navigation *navigation, int step);
void navigation_go(Navigation *navigation, int step);

/* Reloads if the room for the page, or the zoom, is not what it was laid out for. */
void navigation_refit(Navigation *navigation);
/* `factor` is above 1 to enlarge. */
bool navigation_can_zoom(const Navigation *navigation, float factor);
void navigation_zoom(Navigation *navigation, float factor);
