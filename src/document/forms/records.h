/* Rows that forms record, in a CSV file for each name. docs/forms.md gives the format. */
#pragma once

#include "document/forms/entries.h"
#include "sources/sets/path.h"

/* `stated` is empty for the service's or the user's. The result is empty if there is none. */
void records_choose_folder(Path folder, const char *stated);
/* False if that is no name for one. */
bool records_path(const char *folder, Slice name, char path[LIMIT_URL_BYTES]);

/* Whether it belongs in a row. A password does not. */
bool records_take(const FormEntry *entry);
/* Returns NULL once the row is on the disk, or else why it is not. `now` is Unix time, in seconds. */
const char *records_append(const char *folder, Slice name, const FormEntry *entries, int64_t now);
