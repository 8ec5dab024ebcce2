/* Memory from the system, for the layers above the core. */
#pragma once

#include "base/arena.h"

/* Zeroed, and touched only when used. NULL if there is none. */
void *memory_reserve(size_t size);
void memory_release(void *memory, size_t size);
/* Gives an arena's pages back to the system, leaving it empty. */
void memory_forget(Arena *arena);
/* For memory that is about to be filled: one call costs less than a fault for each page. */
void memory_prepare(void *memory, size_t size);
