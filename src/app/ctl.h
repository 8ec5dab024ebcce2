/* `placard ctl`: sends one command to a running Placard. */
#pragma once

#include "kiosk/settings/settings.h"

int run_ctl(const Settings *settings, char **words, int count);
/* The line for words that the shell has split. Each with anything unusual in it is quoted again. */
void ctl_write_command(char **words, int count, Writer *line);
