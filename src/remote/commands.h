/* The one command language, for --script and the control socket. docs/commands.md lists the commands. */
#pragma once

#include "kiosk/kiosk.h"

typedef enum { SENDER_OPERATOR, SENDER_KEY } Sender;

typedef struct {
    Kiosk *kiosk;
    Writer *out;
    Writer *fault;
    /* Under a script, time is passed by running it; on a live screen, `wait` only sets `pause`, and the
     * caller holds that client's next command back for so long. */
    bool has_virtual_clock;
    int64_t pause;
    Sender sender;
} CommandContext;

/* For how long at most the line is better put off; 0 to run it now. A live screen waits for no helper by
 * itself. */
int64_t command_patience(Kiosk *kiosk, Slice line);
/* Runs one line, and paints the result. False after writing the cause to `fault`. */
bool command_run(CommandContext *context, Slice line);
