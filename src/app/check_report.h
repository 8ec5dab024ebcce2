/* `check --report DIR`: a page with a thumbnail of each document, and what is wrong with it. */
#pragma once

#include "app/document.h"
#include "document/page/page.h"

#include <stdio.h>

typedef struct {
    const Engine *engine;
    const char *folder;
    FILE *file; /* NULL when no report is wanted */
    unsigned count;
} CheckReport;

/* False after reporting why the folder cannot be used. */
bool check_report_open(CheckReport *report, const Engine *engine, const char *folder);
void check_report_add(CheckReport *report, Still *still, unsigned errors, unsigned warnings);
bool check_report_close(CheckReport *report);
