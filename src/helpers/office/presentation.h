/* A presentation before and after LibreOffice has drawn it. Both work in the working directory. */
#pragma once

#include <stdbool.h>

/* Whether its slides only stand there, so that a PDF of them says all. */
bool presentation_is_still(const char *name);
/* Changes the file into one with a page for each step of its slides, and keeps its plan. False if that has
 * failed, and the file is not to be used. */
bool presentation_prepare(const char *name, bool skips_builds);
/* Writes that plan, if there is one, behind the PDF. */
bool presentation_attach_plan(const char *pdf);
