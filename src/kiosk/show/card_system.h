/* The card's system.txt: what only the image can set up, such as a fixed address. docs/board.md gives its
 * lines. */
#pragma once

#include "base/diagnostics.h"

enum { CARD_SYSTEM_KEYS = 10 };

/* Each value has been checked, so that a script can write it into a file of systemd's. One that is missing is
 * empty. */
typedef struct {
    char values[CARD_SYSTEM_KEYS][256];
} CardSystem;

const char *card_system_key(size_t index);
/* A TextReader. */
void card_system_read(void *system, Source *source, const Diagnostics *diagnostics);
/* For this process and those that it starts. */
void card_system_use_proxy(const CardSystem *system);
