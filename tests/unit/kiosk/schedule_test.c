#include "kiosk/schedule.h"
#include "unit/unit.h"

static bool includes(const char *text, int day, int hour, int minute) {
    Schedule schedule;
    assert_true(schedule_parse(slice_of(text), &schedule));
    return schedule_includes(&schedule, day * MINUTES_PER_DAY + hour * 60 + minute);
}

TEST(a_schedule_has_days_and_hours_as_people_write_them) {
    assert_true(includes("Mon-Fri 09:00-17:30, Sat 10-14", 4, 17, 29));
    assert_false(includes("Mon-Fri 09:00-17:30, Sat 10-14", 4, 17, 30));
    assert_false(includes("Mon-Fri 09:00-17:30, Sat 10-14", 5, 9, 30));
    assert_true(includes("saturday \u2013 MONDAY 9am - 5pm", 6, 16, 0));
    assert_false(includes("Tue, Thu", 2, 12, 0));
    assert_true(includes("9-12, 14-18", 6, 15, 0));
}

TEST(hours_may_run_past_midnight) {
    assert_true(includes("Sun 22:00-02:00", 0, 1, 0));
    assert_false(includes("Sun 22:00-02:00", 6, 1, 0));
}

TEST(a_faulty_schedule_is_refused) {
    Schedule schedule;
    for (Slice rest = SLICE("Funday|9|9-25|Mon-|09:75-10"); rest.length;)
        assert_false(schedule_parse(slice_cut(&rest, '|'), &schedule));
}
