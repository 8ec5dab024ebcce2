/* Finding a helper's program, and starting it. */
#pragma once

#include "sources/sets/path.h"

#include <sys/types.h>

bool launch_find(Path path, const char *program);
bool launch_can_find(const char *program);
/* Returns 0 if it cannot be started. It gets its memory limit as its one argument. */
pid_t launch_helper(const char *program, size_t memory_limit, int *socket);
/* A share of the machine's memory, or of the control group's if that has less. */
size_t launch_usual_memory_limit(void);
