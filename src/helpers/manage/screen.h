/* Speaking to the screen, through its control socket. */
#pragma once

#include "base/slice.h"

typedef struct {
    bool is_ok;
    Slice output; /* with a NUL after it */
} Reply;

/* `prefix` and `command` make one line. */
Reply screen_ask(const char *prefix, Slice command);
void reply_free(Reply reply);
/* For a command whose answer does not matter. */
void screen_tell(const char *prefix, const char *command);
