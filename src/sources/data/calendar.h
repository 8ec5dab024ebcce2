/* iCalendar files, as the list of what is on or to come. */
#pragma once

#include "sources/data/intake.h"

/* Before a file is decoded: programs that count 75 bytes fold a line inside a letter (RFC 5545, 3.1). Any
 * file that is no calendar is left alone. */
void calendar_mend_folds(char *bytes, size_t length);
/* The list has the extra `title`. */
Datum *calendar_read(Intake *intake);
