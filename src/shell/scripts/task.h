/* Beginning a helper's task, with all that has happened since its last. */
#pragma once

#include "shell/scripts/script.h"

/* Starts the helper, and gives it the document. False after reporting why not. */
bool task_begin_first(Script *script);

/* For one that is idle. False if it has nothing to do. */
bool task_begin(Script *script);

/* For one that awaits a response. False if that has not come. */
bool task_resume(Script *script);

/* Adds what a visitor has done to its controls to its news. */
void task_note_input(Script *script);

/* A script of commands could never leave a moment in which each task begins another. */
bool task_is_put_off(const Script *script);
