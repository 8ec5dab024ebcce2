/* Where `import` leads: to our own modules, which are built in as bytecode, or to a page's. */
#pragma once

#include "helpers/script/host.h"

#define OWN_MODULE "placard:"

void modules_start(void);

/* Runs one of ours, unless it has run, and gives its exports. */
JSValue modules_require(const char *file);

/* `source` ends in a NUL. Gives a promise. */
JSValue modules_run(Slice source, const char *url);
