/* What a page knows of its scripts: whether it has any, and what has come of them. They are run by
 * shell/scripts/. */
#pragma once

#include "document/page/canvases.h"
#include "document/page/files.h"

#define SCRIPT_HELPER "placard-script"

typedef struct Page Page;

/* It outlasts a rebuild. */
typedef struct {
    uint64_t load;   /* another for each load that has scripts to run; else 0 */
    bool is_refused; /* the next load is to run none */
    bool is_missed;  /* it has some, and the package that runs them is not installed */
    bool has_noscript;
    bool is_restarted;    /* and not asked for by anybody */
    bool has_failed;      /* and there is nothing to see */
    CanvasCopy *canvases; /* they belong to whoever runs the scripts */
    char complaint[240];  /* why there is nothing to see */
} PageScripts;

/* Not, for one, in a thumbnail. */
bool page_scripts_may_run(const Page *page);

/* Call between parsing and styling. */
void page_scripts_find(Page *page, bool is_refused);

/* Adds the files that <script> elements name, so that they are fetched, kept and watched with the page. */
void page_scripts_note_files(Page *page);
