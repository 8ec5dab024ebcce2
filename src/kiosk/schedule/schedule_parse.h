/* Reading a schedule, as in "Mon-Fri 09:00-17:30, 10am-2pm Sat except 25 Dec". docs/schedules.md has the
 * forms. */
#pragma once

#include "base/writer.h"
#include "kiosk/schedule/schedule.h"

/* Adds a line's rules to those that `schedule` has. On failure it is left alone, and `message` says why.
 * After success a message says how something was read that can be read two ways. */
bool schedule_add(Schedule *schedule, Slice text, Writer *message);
