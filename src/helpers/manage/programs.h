/* Running Placard or rclone, and waiting for it. No shell comes between. */
#pragma once

#include "base/slice.h"

typedef struct {
    int status;           /* -1 if it could not be started, or was stopped */
    Slice output, errors; /* each with a NUL after it */
} Outcome;

/* `words` and `variables` end with NULL. Those are added to our own, and may be NULL. */
Outcome program_run(const char *const words[], const char *const variables[], Slice input, int seconds);
/* With the screen's own flags before `words`. */
Outcome program_run_placard(const char *const words[], Slice input);
void outcome_free(Outcome outcome);
