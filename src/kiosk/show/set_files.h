/* The settings that a set brings. */
#pragma once

#include "kiosk/settings/settings.h"

typedef void (*TextReader)(void *context, Source *source, const Diagnostics *diagnostics);
/* Hands a small file to `read`, whatever its encoding, or warns why not. */
void set_files_read_text(const Reader *reader, const char *path, TextReader read, void *context);

/* Applies the set's placard.conf over `settings`, and then the one in the folder `wrapper`, unless that is
 * empty. */
void set_files_read_settings(Engine *engine, const Diagnostics *diagnostics, const char *wrapper,
                             Settings *settings);

/* Changes when the set has to be entered afresh: it is on another stick, or its settings or home page differ.
 */
uint64_t set_files_version(const DocumentSet *set, const char *wrapper);
