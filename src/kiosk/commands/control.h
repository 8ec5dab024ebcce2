/* The control socket. A client sends command lines, and gets for each "ok LENGTH" or "error LENGTH" on a
 * line, followed by that many bytes. Nothing here ever waits for a client. */
#pragma once

#include "kiosk/show/kiosk.h"

enum { CONTROL_CLIENTS = 8 };

typedef struct {
    Kiosk *kiosk;
    Watch watch;
    Timer timer; /* for a reply that is held back, and for the next of several lines */
    int socket;  /* -1 when the slot is free */
    char input[LIMIT_COMMAND_BYTES];
    size_t input_length;
    char *reply;
    size_t reply_length, reply_sent;
    int64_t resume_at, last_heard;
    int64_t waits_since; /* for a helper, before its next line; else 0 */
    bool has_ended, awaits_page;
} ControlClient;

typedef struct {
    Watch listener; /* its descriptor is -1 when there is no socket */
    const char *path;
    ControlClient clients[CONTROL_CLIENTS];
} Control;

/* Where the socket is when no --socket says. A screen with an owner's page needs one, so that may lie among
 * its records. False if there is no private place for one. */
bool control_default_path(const Settings *settings, bool is_needed, Path path);

/* Returns NULL, or the cause of the failure. `path` may be empty, for no socket. `control` must not move. */
const char *control_open(Control *control, const char *path, Kiosk *kiosk);
void control_close(Control *control);
