/* The files in which a set says how it is to be shown. */
#pragma once

#include "kiosk/settings.h"

/* Applies the set's placard.conf over `settings`. `work` is borrowed. */
void set_files_read_settings(const Reader *reader, Settings *settings, Arena work);

/* Changes when the set has to be entered afresh: it is on another stick, or its settings or slides differ. */
uint64_t set_files_version(const DocumentSet *set);
