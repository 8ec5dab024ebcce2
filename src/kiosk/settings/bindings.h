/* Keys and push buttons that run a command: key F1 = open whale.mp4 */
#pragma once

#include "base/limits.h"
#include "base/writer.h"
#include "platform/input.h"

/* A set may bind these, so none reaches beyond what is presented. */
#define BINDABLE_COMMANDS \
    "open back forward home reload next previous scroll search tap-link volume brightness set add"

typedef struct {
    Input key;
    char command[LIMIT_BOUND_COMMAND_BYTES + 1];
} Binding;

typedef struct {
    Binding all[LIMIT_BOUND_KEYS];
    size_t count;
} Bindings;

/* `text` is "NAME = COMMAND", and replaces what that key did. False after writing the cause to `fault`. */
bool bindings_add(Bindings *bindings, Slice text, Writer *fault);
/* NULL if the input is no key that is bound. */
const char *bindings_find(const Bindings *bindings, const Input *input);
