/* The folder of converted files, each named after the content that it was made from. These all work in the
 * working directory, which is that folder. */
#pragma once

#include "media/pictures/pdf_protocol.h"

#define CONVERTED_FILES_WORK "work"

/* Sets `desk->name`. False if the file cannot be read. */
bool converted_files_name(int input, bool is_text, OfficeDesk *desk);
/* Whether it is there. It then counts as just used. */
bool converted_files_has(const char *name);
/* Waits until no other process is converting. Returns a descriptor to close afterwards, or -1. */
int converted_files_lock(void);

/* Makes CONVERTED_FILES_WORK anew, with a copy of the input in it at `path`. */
bool converted_files_begin_work(int input, const char *path);
/* Puts a result on the shelf, whole or not at all. */
bool converted_files_keep(const char *path, const char *name);
void converted_files_end_work(void);
/* Removes those that were used longest ago, until the rest fit and leave the disk its room. `kept` stays. */
void converted_files_trim(uint64_t most_bytes, const char *kept);
