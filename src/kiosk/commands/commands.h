/* The one command language, for --script and the control socket. docs/commands.md lists the commands. */
#pragma once

#include "kiosk/commands/command_context.h"

/* Whether the line is better put off, since a live screen waits for no helper by itself. `since` is the
 * caller's, starts at 0, and bounds the wait. */
bool command_must_wait(Kiosk *kiosk, Slice line, int64_t *since, int64_t now);
/* Runs one line, and paints the result. False after writing the cause to `fault`. */
bool command_run(CommandContext *context, Slice line);

/* The rest of a line, without its double quotes. Inside those, a backslash keeps a quote or a backslash. */
bool command_parse_text(Slice rest, Writer *text);
