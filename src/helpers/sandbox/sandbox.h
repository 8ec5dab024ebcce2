/* What keeps a helper in: no network, no other program, no writing, and no reading but of libraries, fonts
 * and their data. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Call before any thread starts. Returns the sandbox that could not be raised, as protocol.h names them.
 *
 * With `has_devices` it may drive those that it has open. */
uint32_t sandbox_enter(size_t memory_limit, bool has_devices);

/* For a library that cannot work without files of its own. */
typedef struct {
    const char *folder; /* where it may write */
    const char *installation;
    const char *readable; /* more paths, with spaces between them */
} Workshop;

uint32_t sandbox_enter_around(size_t memory_limit, const Workshop *workshop);
