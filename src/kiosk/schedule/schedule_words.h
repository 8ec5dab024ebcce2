/* A schedule in plain words, so that its author can see how it was read. */
#pragma once

#include "base/writer.h"
#include "kiosk/schedule/schedule.h"

void schedule_write_words(const Schedule *schedule, Writer *out);
