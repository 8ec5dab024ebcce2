/* Where the clock puts a document that is shown in step with other screens. Times are Unix time, in
 * milliseconds. */
#pragma once

#include <stdint.h>

/* A zeroed one is that of a page that is always there. */
typedef struct {
    int64_t start; /* when it came: its animations and recordings count from this */
    int64_t away;  /* how long it has been off the screen in all: its zones and lists stand still meanwhile */
} Pace;
