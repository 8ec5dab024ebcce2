/* How much memory a process really holds, by proc(5). */
#pragma once

#include <stddef.h>
#include <sys/types.h>

/* In bytes. */
typedef struct {
    size_t own;      /* with what it shares with Placard */
    size_t in_files; /* its libraries, mostly */
} Resident;

/* With its children, and theirs. Zero for one that has ended. */
Resident resident_of_family(pid_t process);
