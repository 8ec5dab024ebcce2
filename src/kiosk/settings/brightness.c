#include "kiosk/settings/brightness.h"

#include "kiosk/schedule/schedule_parse.h"
#include "platform/loop.h"

bool brightness_add(Brightness *brightness, Slice text, Writer *message) {
    size_t digits = 0;
    int percent;
    while (digits < text.length && ascii_is_digit(text.data[digits]))
        digits++;
    Slice when = slice_skip(text, digits);
    /* At 0 nobody could read the screen, or the message that would say why. */
    if (!slice_to_integer(slice_head(text, digits), 1, 100, &percent) ||
        (when.length && !strchr("%, \t", when.data[0])))
        return false;
    while (when.length && strchr("%, \t", when.data[0]))
        when = slice_skip(when, 1);
    if (!when.length) {
        brightness->usual = percent;
        return true;
    }
    if (brightness->count == LIMIT_BRIGHTNESSES) {
        writer_format(message, "brightness may have only %d schedules", LIMIT_BRIGHTNESSES);
        return false;
    }
    Schedule schedule = {0};
    if (!schedule_add(&schedule, when, message))
        return false;
    brightness->timed[brightness->count].percent = percent;
    brightness->timed[brightness->count++].schedule = schedule;
    return true;
}

int brightness_at(const Brightness *brightness, int64_t time) {
    for (size_t i = brightness->count; i-- > 0;)
        if (schedule_includes(&brightness->timed[i].schedule, time))
            return brightness->timed[i].percent;
    return brightness->usual || !brightness->count ? brightness->usual : 100;
}

int64_t brightness_next_change(const Brightness *brightness, int64_t time) {
    int64_t next = NEVER;
    for (size_t i = 0; i < brightness->count; i++)
        next = time_earlier(next, schedule_next_change(&brightness->timed[i].schedule, time));
    return next;
}
