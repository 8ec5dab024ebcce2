/* A helper's side of the protocol. Its `main` is one call of serve_requests. */
#pragma once

#include "media/jobs/protocol.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const HelperRequest *request;
    int input;
    void *output; /* zeroed */
    size_t output_size;
    size_t memory_limit;
    HelperReply *reply; /* zeroed */
} Task;

/* Confines the process, and then runs each request until Placard hangs up. */
_Noreturn void serve_requests(int argc, char **argv, void (*run)(const Task *task));
/* The same for one that may use devices. `open_devices` runs first, and returns whether there are any. */
_Noreturn void serve_requests_with_devices(int argc, char **argv, bool (*open_devices)(void),
                                           void (*run)(const Task *task));
/* The same for a helper that decodes nothing itself, but in children that it confines. */
_Noreturn void serve_requests_without_sandbox(int argc, char **argv, void (*run)(const Task *task));

/* For a helper with a loop of its own, which enters the sandbox by itself. The first returns its memory
 * limit. */
size_t serve_prepare(int argc, char **argv);
bool serve_receive(HelperRequest *request, int descriptors[2]);
