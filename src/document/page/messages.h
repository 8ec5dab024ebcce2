/* What a document has to say of its faults, and who hears it. */
#pragma once

#include "document/page/engine.h"
#include "document/page/fault.h"

typedef struct HeldMessage HeldMessage;

typedef struct {
    const Engine *engine;
    bool is_personal; /* it may quote what a visitor sent, so only errors are for the log */
    bool is_quiet;    /* it has said all that before, or nobody cares */
    Arena *holder;    /* if not NULL, messages are kept there until the document is shown */
    HeldMessage *first_held, *last_held;
    Fault *fault;
} Messages;

/* The listener of a Diagnostics. */
void messages_note(void *messages, const Diagnostic *diagnostic);
/* Tells what has been held back, and holds back no more. */
void messages_release(Messages *messages);
