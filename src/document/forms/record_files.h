/* The ways in which a file of records is changed. Each returns 0 once the change is on the disk, or an errno.
 */
#pragma once

#include "base/slice.h"

#define RECORD_DRAFT_ENDING ".csv.new.csv"

/* Whatever lay beyond `offset` goes. */
int record_file_write_from(const char *path, size_t offset, Slice bytes);
int record_file_replace(const char *path, Slice bytes);
/* Renames NAME.csv to the first NAME.N.csv that is free. */
int record_file_set_aside(const char *path);
