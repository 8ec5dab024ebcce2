/* `check --report DIR`: a page with a thumbnail of each document, and what is wrong with it. */
#pragma once

#include "browser/page.h"

#include <stdio.h>

typedef struct {
    const Engine *engine;
    FILE *file; /* NULL when no report is wanted */
    unsigned count;
} CheckReport;

/* False after reporting why the folder cannot be used. */
bool check_report_open(CheckReport *report, const Engine *engine);
void check_report_add(CheckReport *report, Page *page, unsigned errors, unsigned warnings);
bool check_report_close(CheckReport *report);
