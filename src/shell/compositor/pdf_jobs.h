/* Turns the parts of a PDF's pages that painting has lacked into jobs. */
#pragma once

#include "shell/compositor/view.h"

/* Starts on the next if a helper is free. Returns whether there is something new to paint. */
bool pdf_jobs_start(View *view);
/* The same for what scrolling on would show. */
void pdf_jobs_look_ahead(View *view);
