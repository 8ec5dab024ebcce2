#include "platform/loop.h"
#include "unit/unit.h"

static void count(void *runs) {
    ++*(int *)runs;
}

TEST(a_jump_of_the_clock_runs_the_timers_that_stand_for_a_time_of_day_and_no_others) {
    Loop loop = {0};
    Timer by_clock, by_delay;
    int clock_runs = 0, delay_runs = 0;
    loop_add_timer(&loop, &by_clock, count, &clock_runs);
    loop_add_timer(&loop, &by_delay, count, &delay_runs);
    timer_set_by_clock(&by_clock, 900000);
    timer_set(&by_delay, 900000);
    loop_set_clock(&loop, 1);
    loop_advance(&loop, 0);
    assert_int_equal(clock_runs, 0);
    loop_set_clock(&loop, -3600000);
    loop_advance(&loop, 0);
    assert_int_equal(clock_runs, 1);
    assert_int_equal(delay_runs, 0);
}
