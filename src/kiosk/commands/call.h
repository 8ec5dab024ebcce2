/* One command being run, for the files that hold the commands. */
#pragma once

#include "kiosk/commands/command_context.h"

enum { MOST_ARGUMENTS = 5 };

typedef struct {
    CommandContext *context;
    Kiosk *kiosk;
    Session *session;
    Stage *stage;
    Loop *loop;
    Slice text; /* the one argument of a command that takes text */
    int numbers[MOST_ARGUMENTS];
    size_t count;
} Call;

static inline Page *call_page(const Call *call) {
    return kiosk_page(call->kiosk);
}

/* `format` has one %s, for the start of `subject`. Returns false. */
static inline bool call_fail(Call *call, const char *format, Slice subject) {
    char text[128];
    string_set(text, sizeof text, subject);
    writer_format(call->context->fault, format, text);
    return false;
}
