/* What placard-manage was told at its start. Its working directory is its own folder, under the state folder:
 *
 *     draft/      what the owner is preparing
 *     published/  what the screen shows; its files are hard links, so none is ever written to in place
 *     previous/   what it showed before
 *     devices/    a file for each that is paired
 *     work/       whatever is not whole yet; it is emptied at the start */
#pragma once

#include "base/limits.h"
#include "kiosk/settings/manage_protocol.h"

#define DRAFT "draft"
#define PUBLISHED MANAGE_PUBLISHED
#define PREVIOUS "previous"
#define DEVICES MANAGE_DEVICES
#define WORK "work"

#define HOME_STARTED_IN "PLACARD_MANAGE_STARTED_IN"

/* That, or one of those of manage_protocol.h; empty if it is not set. */
const char *home_setting(const char *name);

/* Placard's own program and flags, ended by NULL. */
void home_keep_command(char **command);
char **home_command(void);

/* The whole path of `name` in one of our folders, for a program that runs elsewhere. `name` may be empty. */
const char *home_path(const char *folder, const char *name, char path[LIMIT_URL_BYTES]);
