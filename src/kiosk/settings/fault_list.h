/* The faults of a set and its settings, gathered for the screen: the person with the stick has no terminal.
 */
#pragma once

#include "base/diagnostics.h"

typedef struct {
    const Diagnostics *log; /* is told of each too; may be NULL */
    char text[1900];        /* a line for each, as far as they fit */
    size_t length;
    unsigned count, left_out;
} FaultList;

/* A listener for Diagnostics. */
void fault_list_note(void *list, const Diagnostic *diagnostic);
void fault_list_write(const FaultList *list, Writer *out);
/* Takes out the line that ends in `cause`, if there is one. */
void fault_list_remove(FaultList *list, Slice cause);

static inline bool fault_list_has(const FaultList *list, Slice part) {
    return slice_find((Slice){list->text, list->length}, part) < list->length;
}
