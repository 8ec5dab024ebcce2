/* The control socket. A client sends command lines, and gets for each "ok LENGTH" or "error LENGTH" on a
 * line, followed by that many bytes. Nothing here ever waits for a client. */
#pragma once

#include "browser/browser.h"

#include <poll.h>

enum { CONTROL_CLIENTS = 8, CONTROL_DESCRIPTORS = CONTROL_CLIENTS + 1 };

typedef struct {
    int socket; /* -1 when the slot is free */
    char input[LIMIT_COMMAND_BYTES];
    size_t input_length;
    char *reply;
    size_t reply_length, reply_sent;
    int64_t resume_at, last_heard;
    bool has_ended, awaits_page;
} ControlClient;

typedef struct {
    int listener; /* -1 when there is no socket */
    const char *path;
    ControlClient clients[CONTROL_CLIENTS];
} Control;

/* Where the socket is when no --socket says. False if there is no private place for one. */
bool control_default_path(Path path);
/* Returns NULL, or the cause of the failure. `path` may be empty, for no socket. */
const char *control_open(Control *control, const char *path);
void control_close(Control *control);

/* Fills in what to wait for, and returns the earlier of `deadline` and the end of any client's `wait`. */
int64_t control_prepare(const Control *control, struct pollfd descriptors[CONTROL_DESCRIPTORS], int64_t now,
                        int64_t deadline);
void control_serve(Control *control, Browser *browser);

/* `placard ctl`. */
int run_ctl(const Settings *settings, char **words, int count);
