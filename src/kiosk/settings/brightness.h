/* How bright a backlight is to be, and when. */
#pragma once

#include "base/writer.h"
#include "kiosk/schedule/schedule.h"

/* A zeroed one leaves it alone. All are in per cent. */
typedef struct {
    int usual;
    size_t count;
    struct {
        int percent;
        Schedule schedule;
    } timed[LIMIT_BRIGHTNESSES];
} Brightness;

/* "80", or "30% 22:00-06:00". False if it is neither; `message` may then say more. */
bool brightness_add(Brightness *brightness, Slice text, Writer *message);
/* Of those that are due the last counts. 0 if none is given. */
int brightness_at(const Brightness *brightness, int64_t time);
/* INT64_MAX if it never changes. */
int64_t brightness_next_change(const Brightness *brightness, int64_t time);
