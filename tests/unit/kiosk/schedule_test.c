#include "kiosk/schedule/schedule_parse.h"
#include "kiosk/schedule/time_zone.h"
#include "unit/unit.h"

#include <time.h>

static char message[1024];

static bool read_schedule(const char *text, Schedule *schedule) {
    Writer writer = writer_over(message, sizeof message);
    time_zone_use("UTC");
    schedule->count = 0;
    bool is_read = schedule_add(schedule, slice_of(text), &writer);
    writer_string(&writer);
    return is_read;
}

/* `when` is as in "2026-06-01 09:30", in UTC. 1 June 2026 is a Monday. */
static int64_t at(const char *when) {
    struct tm time = {0};
    assert_non_null(strptime(when, "%Y-%m-%d %H:%M", &time));
    return (int64_t)timegm(&time) * 1000;
}

static bool includes(const char *text, const char *when) {
    Schedule schedule;
    assert_true(read_schedule(text, &schedule));
    return schedule_includes(&schedule, at(when));
}

TEST(a_schedule_has_days_and_hours_as_people_write_them) {
    assert_true(includes("Mon-Fri 09:00-17:30, Sat 10-14", "2026-06-05 17:29"));
    assert_false(includes("Mon-Fri 09:00-17:30, Sat 10-14", "2026-06-05 17:30"));
    assert_false(includes("Mon-Fri 09:00-17:30, Sat 10-14", "2026-06-06 09:30"));
    assert_true(includes("saturday \u2013 MONDAY 9am - 5pm", "2026-06-07 16:00"));
    assert_false(includes("Tue, Thu", "2026-06-03 12:00"));
    assert_true(includes("9-12, 14-18", "2026-06-07 15:00"));
    assert_true(includes("00:00-00:00", "2026-06-07 15:00"));
    assert_false(includes("1-4pm", "2026-06-07 12:59"));
    assert_true(includes("11-2pm", "2026-06-07 11:00"));
}

TEST(hours_may_run_past_midnight) {
    assert_true(includes("Sun 22:00-02:00", "2026-06-08 01:00"));
    assert_false(includes("Sun 22:00-02:00", "2026-06-07 01:00"));
}

TEST(dates_without_a_year_come_every_year_and_may_cross_its_end) {
    assert_true(includes("20 Dec-6 Jan", "2031-01-06 23:59"));
    assert_false(includes("20 Dec-6 Jan", "2031-01-07 00:00"));
    assert_true(includes("from 2026-06-01", "2037-01-01 00:00"));
    assert_true(includes("until 15 June 2026", "2026-06-15 23:59"));
    assert_false(includes("until 15 June 2026", "2026-06-16 00:00"));
}

TEST(a_faulty_schedule_is_refused) {
    static const char *const faulty[] = {"Funday", "9", "9-25", "Mon-", "09:75-10", "31 Feb", "03/04/2026"};
    Schedule schedule;
    for (size_t i = 0; i < COUNT_OF(faulty); i++) {
        assert_false(read_schedule(faulty[i], &schedule));
        assert_true(message[0]);
    }
    assert_non_null(strstr(message, "\"3 April 2026\" or \"4 March 2026\""));
}

TEST(what_can_be_read_two_ways_says_how_to_write_the_other) {
    assert_true(includes("9-5", "2026-06-01 23:00"));
    assert_non_null(strstr(message, "09:00-17:00"));
    assert_true(includes("01.06-15.06", "2026-01-01 12:00"));
    assert_non_null(strstr(message, "1 June to 15 June"));
    assert_true(includes("22:00-06:00", "2026-06-01 23:00"));
    assert_string_equal(message, "");
}

TEST(hours_follow_the_local_clock_when_summer_time_begins) {
    Schedule schedule;
    assert_true(read_schedule("09:00-17:00", &schedule));
    time_zone_use("Europe/Berlin");
    int64_t time = at("2026-03-28 16:00");
    for (int steps = 0; !schedule_includes(&schedule, time) && steps < 10; steps++)
        time = schedule_next_change(&schedule, time);
    time_zone_use("UTC");
    assert_int_equal(time, at("2026-03-29 07:00"));
}

/* The property test's own model, which shares nothing with the reader. Days of the year count from 0 in 2026.
 */
typedef struct {
    int first_day, last_day, start, end;
} Opening;

typedef struct {
    Opening openings[3];
    int count;
    bool has_dates, has_exception;
    int first_date, last_date, excepted_date;
} Model;

static bool model_includes(const Model *model, int date, int minute) {
    int day = (date + 3) % 7; /* 2026 begins on a Thursday */
    if (model->has_dates && (date < model->first_date || date > model->last_date))
        return false;
    if (model->has_exception && date == model->excepted_date)
        return false;
    for (const Opening *opening = model->openings; opening < model->openings + model->count; opening++) {
        bool is_its_day =
            (day - opening->first_day + 7) % 7 <= (opening->last_day - opening->first_day + 7) % 7;
        if (is_its_day && minute >= opening->start && minute < opening->end)
            return true;
    }
    return false;
}

static Model random_model(void) {
    Model model = {.count = random_between(1, 3), .has_dates = !random_below(3)};
    for (int i = 0; i < model.count; i++) {
        int step = random_below(2) ? 60 : 5;
        int start = random_between(7 * 60 / step, 20 * 60 / step) * step;
        int end = random_between(start / step + 1, MINUTES_PER_DAY / step) * step;
        model.openings[i] = (Opening){random_below(7), random_below(7), start, end};
        if (!random_below(4))
            model.openings[i] = (Opening){0, 4, start, end};
    }
    model.first_date = random_below(300);
    model.last_date = model.first_date + random_between(1, 60);
    model.has_exception = !random_below(3);
    model.excepted_date = random_between(model.first_date, model.last_date);
    return model;
}

static void spell_to(Writer *out) {
    static const char *const spellings[] = {"-", " - ", "\u2013", " \u2013 ", " to ", " until ", "\u2014"};
    writer_put_string(out, spellings[random_below(COUNT_OF(spellings))]);
}

static void spell_day(int day, Writer *out) {
    static const char *const spellings[] = {"Mon Monday mon MONDAY Mo", "Tue Tuesday Tues tuesday Tu",
                                            "Wed Wednesday WED We",     "Thu Thursday Thurs Thur.",
                                            "Fri Friday Fridays Fr",    "Sat Saturday sat Sa",
                                            "Sun Sunday Sun. Su"};
    writer_put(out, random_word(spellings[day]));
}

static void spell_days(const Opening *opening, Writer *out) {
    if (opening->first_day == 0 && opening->last_day == 4 && random_below(2)) {
        writer_put_string(out, "weekdays");
    } else if (opening->first_day == 5 && opening->last_day == 6 && random_below(2)) {
        writer_put_string(out, "weekends");
    } else {
        spell_day(opening->first_day, out);
        if (opening->last_day == opening->first_day)
            return;
        spell_to(out);
        spell_day(opening->last_day, out);
    }
}

static void spell_time(int minutes, Writer *out) {
    int hour = minutes / 60, minute = minutes % 60, way = random_below(7);
    const char *half = hour % 24 < 12 ? "am" : "pm";
    if (way == 0 && minutes % (12 * 60) == 0)
        writer_put_string(out, hour == 12 ? "noon" : "midnight");
    else if (way == 1 && !minute)
        writer_format(out, "%d%s", (hour + 11) % 12 + 1, half);
    else if (way == 2)
        writer_format(out, "%d:%02d %c.m.", (hour + 11) % 12 + 1, minute, half[0]);
    else if (way == 3)
        writer_format(out, minute ? "%dh%02d" : "%dh", hour, minute);
    else if (way == 4 && !minute)
        writer_format(out, "%d", hour);
    else
        writer_format(out, way == 5 ? "%d:%02d" : "%02d:%02d", hour, minute);
}

static void spell_hours(const Opening *opening, Writer *out) {
    size_t start = out->length;
    spell_time(opening->start, out);
    bool says_its_half = slice_find_byte(slice_skip(writer_text(out), start), 'm') < out->length - start;
    spell_to(out);
    /* In "8 to 9pm" both times are in the evening, so that is no spelling of eight in the morning. */
    if (opening->start < 12 * 60 && !says_its_half)
        writer_format(out, "%02d:%02d", opening->end / 60, opening->end % 60);
    else
        spell_time(opening->end, out);
}

static void spell_date(int date, Writer *out) {
    static const char *const formats[] = {"%Y-%m-%d", "%d.%m.%Y", "%e %b", "%e %B %Y", "%B %e, %Y", "%b %e"};
    time_t time = (time_t)(at("2026-01-01 00:00") / 1000) + (time_t)date * 86400;
    char text[32];
    struct tm parts;
    strftime(text, sizeof text, formats[random_below(COUNT_OF(formats))], gmtime_r(&time, &parts));
    writer_put_string(out, text);
}

static void spell_model(const Model *model, Writer *out) {
    bool has_hours_first = random_below(2);
    for (const Opening *opening = model->openings; opening < model->openings + model->count; opening++) {
        writer_put_string(out, opening == model->openings ? "" : random_below(2) ? ", " : "; ");
        (has_hours_first ? spell_hours : spell_days)(opening, out);
        writer_put_string(out, " ");
        (has_hours_first ? spell_days : spell_hours)(opening, out);
    }
    if (model->has_dates) {
        writer_put_string(out, random_below(2) ? ", from " : ", ");
        spell_date(model->first_date, out);
        spell_to(out);
        spell_date(model->last_date, out);
    }
    if (model->has_exception) {
        writer_put_string(out, " except ");
        spell_date(model->excepted_date, out);
    }
}

static void expect_as_model(const char *text, const Model *model) {
    Schedule schedule;
    if (!read_schedule(text, &schedule))
        fail_msg("\"%s\" is refused: %s", text, message);
    int dates[] = {model->first_date, model->last_date, model->last_date + 1, model->excepted_date,
                   random_below(365)};
    for (int trial = 0; trial < 60; trial++) {
        const Opening *opening = &model->openings[random_below(model->count)];
        int date = random_below(2) ? dates[random_below(COUNT_OF(dates))] : random_below(365);
        int minute = ((random_below(2) ? opening->start : opening->end) - random_below(2)) % MINUTES_PER_DAY;
        int64_t time = at("2026-01-01 00:00") + ((int64_t)date * MINUTES_PER_DAY + minute) * MINUTE;
        if (schedule_includes(&schedule, time) != model_includes(model, date, minute))
            fail_msg("\"%s\" is misread on day %d at minute %d", text, date, minute);
    }
}

TEST(random_schedules_in_every_spelling_are_read_back) {
    for (int round = 0; round < 3000; round++) {
        Model model = random_model();
        char text[512];
        Writer writer = writer_over(text, sizeof text);
        spell_model(&model, &writer);
        expect_as_model(writer_string(&writer), &model);
    }
}

TEST(nothing_changes_before_the_next_change) {
    for (int round = 0; round < 200; round++) {
        Model model = random_model();
        char text[512];
        Writer writer = writer_over(text, sizeof text);
        spell_model(&model, &writer);
        Schedule schedule;
        assert_true(read_schedule(writer_string(&writer), &schedule));
        int64_t now = at("2026-01-01 00:00") + (int64_t)random_below(365 * MINUTES_PER_DAY) * MINUTE;
        int64_t next = schedule_next_change(&schedule, now);
        assert_true(next > now);
        for (int64_t time = now; time < next && time < now + 3LL * MINUTES_PER_DAY * MINUTE;
             time += 5 * MINUTE)
            assert_int_equal(schedule_includes(&schedule, time), schedule_includes(&schedule, now));
    }
}
