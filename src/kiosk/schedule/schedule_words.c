#include "kiosk/schedule/schedule_words.h"

#include "kiosk/schedule/schedule_terms.h"

static void write_days(unsigned days, Writer *out) {
    const char *separator = "";
    for (int first = 0; first < 7; first++) {
        if (!(days >> first & 1))
            continue;
        int last = first;
        while (days >> (last + 1) & 1)
            last++;
        writer_format(out, "%s%s", separator, day_names[first]);
        if (last > first)
            writer_format(out, " %s %s", last > first + 1 ? "to" : "and", day_names[last]);
        separator = " and ";
        first = last;
    }
}

static void write_date(const char *before, Date date, Writer *out) {
    writer_format(out, "%s%d %s", before, date % DATE_MONTH, month_names[date % DATE_YEAR / DATE_MONTH - 1]);
    if (date >= DATE_YEAR)
        writer_format(out, " %d", date / DATE_YEAR);
}

static void write_dates(DateRange dates, Writer *out) {
    if (dates.first == dates.last) {
        write_date("on ", dates.first, out);
    } else if (dates.first == DATE_EARLIEST) {
        write_date("up to and including ", dates.last, out);
    } else {
        write_date("from ", dates.first, out);
        if (dates.last != DATE_LATEST)
            write_date(" up to and including ", dates.last, out);
    }
    if (dates.first < DATE_YEAR)
        writer_put_string(out, " of every year");
}

static void write_rule(const ScheduleRule *rule, Writer *out) {
    bool has_dates = rule->dates.first != DATE_EARLIEST || rule->dates.last != DATE_LATEST;
    if (rule->days != EVERY_DAY) {
        write_days(rule->days, out);
        writer_put_string(out, has_dates ? " " : "");
    } else if (!has_dates) {
        writer_put_string(out, "every day");
    }
    if (has_dates)
        write_dates(rule->dates, out);
    Hours hours = rule->hours;
    if (hours.end - hours.start == MINUTES_PER_DAY)
        writer_put_string(out, ", all day");
    else
        writer_format(out, ", %02d:%02d to %02d:%02d%s", hours.start / 60, hours.start % 60, hours.end / 60,
                      hours.end % 60, hours.end < hours.start ? " the next day" : "");
}

void schedule_write_words(const Schedule *schedule, Writer *out) {
    if (!schedule->count)
        writer_put_string(out, "always");
    for (size_t i = 0; i < schedule->count; i++) {
        writer_put_string(out, i ? "; " : "");
        writer_put_string(out, schedule->rules[i].is_exception ? "except " : "");
        write_rule(&schedule->rules[i], out);
    }
}
