/* Libraries that most pages never need are opened on first use, which keeps them out of start-up. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* With a list `FUNCTIONS(X)` of a library's functions:
 *
 *     typedef struct { FUNCTIONS(LIBRARY_POINTER) } Api;
 *     library_open("libname.so.1", FUNCTIONS(LIBRARY_NAME), &api)
 */
#define LIBRARY_POINTER(name) __typeof__(name) *name;
#define LIBRARY_NAME(name) #name " "

/* Opens the first that there is of `files`, which differ between Debian's releases, and fills `pointers`, one
 * for each of `names`. Both are lists with spaces. On failure the pointers are all NULL. */
bool library_open(const char *files, const char *names, void *pointers);
