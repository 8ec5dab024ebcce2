/* When to try a file again whose helper was killed, crashed or took too long. That may have been the
 * machine's fault, so the first wait is short. It may have been the file's, so each is longer than the last.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Retry Retry;

/* A zeroed one is empty. Times are the loop's. */
typedef struct {
    Retry *list; /* the latest LIMIT_RETRIED_FILES; NULL until there is one */
    size_t count;
    int64_t next_due; /* of them all, unless one is new */
    bool has_new;
} Retries;

/* `retries` may be NULL. */
void retries_note(Retries *retries, uint64_t file_key);
/* The key of a file whose wait is over, once; or 0, and then `next_due` holds. */
uint64_t retries_take_due(Retries *retries, int64_t now);
void retries_forget(Retries *retries);
