/* iCalendar files, as the list of what is on or to come. */
#pragma once

#include "data/intake.h"

/* The list has the extra `title`. */
Datum *calendar_read(Intake *intake);
