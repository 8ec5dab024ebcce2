/* Runs the scripts of every document on the stage, each in a helper of its own. A screen never waits for one:
 * before each frame, whatever they have sent is taken, and those that are idle get what has happened.
 * `render` and a script of commands wait until all are idle. */
#pragma once

#include "shell/scripts/script.h"

/* `scripts` is zeroed, and must not move afterwards. */
void scripts_start(Scripts *scripts, Stage *stage);
void scripts_close(Scripts *scripts);

/* Returns whether a document has been replaced meanwhile. */
bool scripts_follow(Scripts *scripts);

/* The one that listens to the view's document, or NULL. */
Script *scripts_of_view(const Scripts *scripts, const View *view);

/* The same for a document that is still on the stage, by its load. */
Script *scripts_of_load(const Scripts *scripts, uint64_t load);

/* Whether one may remember something of the visitor. */
bool scripts_hold_private(const Scripts *scripts);

/* Those start again, and storage is as it was before. */
void scripts_forget_visitor(Scripts *scripts);
