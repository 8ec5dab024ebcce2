#include "document/page/messages.h"

struct HeldMessage {
    HeldMessage *next;
    Diagnostic diagnostic;
};

static void tell(const Messages *messages, const Diagnostic *diagnostic) {
    const Diagnostics *log = &messages->engine->diagnostics;
    log->listen(log->context, diagnostic);
}

/* A page with thousands of faults must not run out of memory for them. */
static void hold(Messages *messages, Diagnostic diagnostic) {
    Arena *memory = messages->holder;
    HeldMessage *held = memory->used < memory->size / 2 ? ARENA_TAKE(memory, HeldMessage, 1) : NULL;
    if (!held)
        return;
    diagnostic.file = arena_copy(memory, diagnostic.file);
    diagnostic.cause = arena_copy(memory, diagnostic.cause);
    diagnostic.excerpt = arena_copy(memory, diagnostic.excerpt);
    held->diagnostic = diagnostic;
    *(messages->first_held ? &messages->last_held->next : &messages->first_held) = held;
    messages->last_held = held;
}

void messages_note(void *context, const Diagnostic *diagnostic) {
    Messages *messages = context;
    Diagnostic told = *diagnostic;
    told.file = engine_discreet_name(messages->engine, told.file);
    fault_note(messages->fault, &told);
    if (messages->is_quiet || (messages->is_personal && told.severity != SEVERITY_ERROR))
        return;
    if (messages->holder)
        hold(messages, told);
    else
        tell(messages, &told);
}

void messages_release(Messages *messages) {
    for (; messages->first_held; messages->first_held = messages->first_held->next)
        tell(messages, &messages->first_held->diagnostic);
    messages->holder = NULL;
}
