/* The first part cuts a calendar into blocks, so that libical parses only the ones that matter. The second
 * finds the zone that a name means, however its maker spelled it. */
#include "sources/data/ical.h"

#include "sources/data/dates.h"
#include "sources/data/moment.h"

#include <stdio.h>

Ical ical;

static size_t find_line(Slice text, const char *start, const char *name) {
    size_t length = strlen(start);
    for (Slice rest = text; rest.length;) {
        Slice line = slice_cut(&rest, '\n');
        if (slice_starts_with(line, start) && (!name || slice_is(slice_trim(slice_skip(line, length)), name)))
            return (size_t)(line.data - text.data);
    }
    return text.length;
}

Slice ical_cut_block(Slice *rest, const char *name) {
    Slice block = slice_skip(*rest, find_line(*rest, "BEGIN:", name));
    *rest = slice_skip(block, find_line(block, "END:", name));
    slice_cut(rest, '\n');
    return slice_head(block, block.length - rest->length);
}

/* Blank lines may come between the parts of a folded one, where line ends have been doubled. */
static Slice cut_folded_line(Slice *rest) {
    Slice whole = *rest;
    do
        slice_cut(rest, '\n');
    while (rest->length && strchr(" \t\n", rest->data[0]));
    return slice_head(whole, whole.length - rest->length);
}

Slice ical_find_line(Slice text, const char *start) {
    text = slice_skip(text, find_line(text, start, NULL));
    return cut_folded_line(&text);
}

static void write_unfolded(Slice lines, Writer *out) {
    writer_put(out, slice_cut(&lines, '\n'));
    while (lines.length)
        writer_put(out, slice_skip(slice_cut(&lines, '\n'), 1));
}

Slice ical_unfold(Intake *intake, Slice lines) {
    Writer line = writer_in(&intake->scratch);
    write_unfolded(lines, &line);
    return writer_keep(&line, &intake->scratch);
}

/* libical reads only the first 500 values of a line, so each date gets a line of its own. */
static void write_dates(Slice line, Writer *out) {
    Slice name = slice_head(line, slice_find_last_byte(line, ':') + 1);
    for (Slice dates = slice_skip(line, name.length); dates.length;) {
        Slice date = slice_trim(slice_cut(&dates, ','));
        writer_put(out, date.length ? name : date);
        writer_put(out, date);
        writer_repeat(out, '\n', date.length > 0);
    }
}

icalcomponent *ical_parse(Intake *intake, Slice block) {
    size_t mark = intake->scratch.used;
    Arena line_memory = arena_carve(&intake->scratch, block.length + 8, "data");
    Writer copy = writer_in(&intake->scratch);
    while (block.length) {
        Writer line = writer_in(&line_memory);
        write_unfolded(cut_folded_line(&block), &line);
        if (slice_starts_with(writer_text(&line), "EXDATE") ||
            slice_starts_with(writer_text(&line), "RDATE")) {
            write_dates(writer_text(&line), &copy);
        } else {
            writer_put(&copy, writer_text(&line));
            writer_put_byte(&copy, '\n');
        }
    }
    const char *text = writer_string(&copy);
    icalcomponent *component = copy.overflowed ? NULL : ical.icalparser_parse_string(text);
    if (copy.overflowed)
        ledger_note_exhausted(intake->scratch.ledger, "data");
    intake->scratch.used = mark;
    return component;
}

/* No dots, so that a calendar cannot name a file outside the database. */
static icaltimezone *zone_of_system(Slice name) {
    char text[80];
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_alphanumeric(name.data[i]) && !strchr("/_-+", name.data[i]))
            return NULL;
    return name.length && name.data[0] != '/' && string_set(text, sizeof text, name)
               ? ical.icaltimezone_get_builtin_timezone(text)
               : NULL;
}

/* A zone has a rule for each change in a year. One that changes more often would take for ever to work out.
 */
static bool has_only_yearly_rules(Slice block) {
    static const char *const finer[] = {"BYHOUR", "MINUTE", "SECOND", "HOURLY", "DAILY", "WEEKLY"};
    for (size_t i = 0; i < COUNT_OF(finer); i++)
        if (slice_find_folded(block, slice_of(finer[i])) < block.length)
            return false;
    return true;
}

static icaltimezone *zone_of_file(Intake *intake, Slice name) {
    for (Slice rest = intake->source.text, block; (block = ical_cut_block(&rest, "VTIMEZONE")).length;) {
        if (slice_find(block, slice_head(name, 40)) == block.length &&
            slice_find_byte(name, ',') == name.length)
            continue;
        icalcomponent *component = has_only_yearly_rules(block) ? ical_parse(intake, block) : NULL;
        if (!component)
            continue;
        icalproperty *id = ical.icalcomponent_get_first_property(component, ICAL_TZID_PROPERTY);
        const char *own = id ? ical.icalvalue_get_text(ical.icalproperty_get_value(id)) : NULL;
        icaltimezone *zone = own && slice_is(name, own) ? ical.icaltimezone_new() : NULL;
        if (zone) {
            ical.icaltimezone_set_component(zone, component);
            return zone;
        }
        ical.icalcomponent_free(component);
    }
    return NULL;
}

static icaltimezone *zone_of_windows(Slice name) {
    char buffer[80];
    Writer usual = writer_over(buffer, sizeof buffer);
    locale_write_zone_of_windows(name, &usual);
    return zone_of_system(writer_text(&usual));
}

/* Its standard time is in January or in July. */
static bool has_offset(icaltimezone *zone, int offset, int64_t now) {
    const int64_t half_a_year = (int64_t)182 * DAY_SECONDS;
    for (int64_t moment = now; zone && moment <= now + 2 * half_a_year; moment += half_a_year / 2)
        if (ical_reading_in(zone, moment) - moment == offset)
            return true;
    return false;
}

/* "Berlin", or "Eastern Time (US & Canada)". */
static icaltimezone *zone_of_place(Slice place, int offset, int64_t now) {
    char buffer[80];
    Writer name = writer_over(buffer, sizeof buffer);
    size_t time = slice_find(place, SLICE(" Time"));
    writer_format(&name, "%.*s Standard Time", SLICE_ARGUMENTS(slice_head(place, time < 40 ? time : 40)));
    icaltimezone *zone = zone_of_windows(writer_text(&name));
    for (Slice areas = SLICE("Europe America Asia Australia Africa Pacific Atlantic");
         areas.length && !has_offset(zone, offset, now);) {
        name = writer_over(buffer, sizeof buffer);
        writer_put(&name, slice_cut_word(&areas));
        writer_put_byte(&name, '/');
        for (size_t i = 0; i < place.length; i++)
            writer_put_byte(&name, (char)(place.data[i] == ' ' ? '_' : place.data[i]));
        zone = zone_of_system(writer_text(&name));
    }
    return has_offset(zone, offset, now) ? zone : NULL;
}

/* As Outlook shows one: "(UTC+09:00) Osaka, Sapporo, Tokyo". The offset alone would not know of summer time,
 * so it serves only where no place is named. */
static icaltimezone *zone_of_label(Slice label, int64_t now) {
    int offset;
    Slice places = slice_skip(label, slice_starts_with(label, "("));
    if (!date_parse_zone(slice_trim(slice_cut(&places, ')')), &offset))
        return NULL;
    if (slice_is_blank(places) || slice_find(places, SLICE("Universal")) < places.length) {
        char name[24];
        snprintf(name, sizeof name, "Etc/GMT%+d", -offset / HOUR_SECONDS);
        return offset % HOUR_SECONDS ? NULL : zone_of_system(slice_of(name));
    }
    icaltimezone *zone = NULL;
    while (places.length && !zone)
        for (Slice part = slice_cut(&places, ','); part.length && !zone;)
            zone = zone_of_place(slice_trim(slice_cut(&part, '/')), offset, now);
    return zone;
}

/* A Windows name, its label, or one like "/mozilla.org/20050126_1/Europe/Berlin". */
static icaltimezone *zone_of_other_name(Slice name, int64_t now) {
    icaltimezone *zone = zone_of_windows(name);
    if (!zone)
        zone = zone_of_label(name, now);
    while (!zone && (slice_cut(&name, '/'), name.length))
        zone = zone_of_system(name);
    return zone;
}

/* The system's rules come first, since a file's are as old as the file. */
static icaltimezone *find_zone(Zones *zones, Slice name, const char *at) {
    Intake *intake = zones->intake;
    uint64_t key = slice_hash(name);
    for (size_t i = 0; i < zones->count; i++)
        if (zones->known[i].key == key)
            return zones->known[i].zone;
    if (zones->count == LIMIT_CALENDAR_ZONES) {
        intake_fail(intake, at, "a calendar may name only %d time zones", LIMIT_CALENDAR_ZONES);
        return NULL;
    }
    icaltimezone *zone = zone_of_system(name), *own = zone ? NULL : zone_of_file(intake, name);
    if (!zone)
        zone = own ? own : zone_of_other_name(name, intake->now);
    if (!zone)
        diagnostics_report(intake->diagnostics, SEVERITY_WARNING, &intake->source, at,
                           "the time zone \"%.*s\" is not known, so the screen's is taken",
                           SLICE_ARGUMENTS(slice_head(name, 80)));
    zones->known[zones->count].key = key;
    zones->known[zones->count].is_own = own;
    return zones->known[zones->count++].zone = zone;
}

bool ical_open(Zones *zones) {
    if (!ical.icalparser_parse_string && !library_open("libical.so.3", ICAL_FUNCTIONS(LIBRARY_NAME), &ical))
        return false;
    ical.icalerror_set_errors_are_fatal(false);
    Slice line = ical_find_line(zones->intake->source.text, "X-WR-TIMEZONE");
    slice_cut(&line, ':');
    zones->usual = zone_of_system(slice_trim(line));
    return true;
}

void ical_close(Zones *zones) {
    for (size_t i = 0; i < zones->count; i++)
        if (zones->known[i].is_own)
            ical.icaltimezone_free(zones->known[i].zone, true);
}

struct icaltimetype ical_time(int64_t reading, bool is_date) {
    Civil civil = civil_of_reading(reading);
    return (struct icaltimetype){civil.year,   civil.month,  civil.day,         civil.hour,
                                 civil.minute, civil.second, .is_date = is_date};
}

int64_t ical_reading(struct icaltimetype time) {
    int64_t reading =
        reading_of_civil((Civil){time.year, time.month, time.day, time.hour, time.minute, time.second});
    return time.is_date ? reading_at_midnight(reading) : reading;
}

int64_t ical_reading_in(icaltimezone *zone, int64_t moment) {
    struct icaltimetype time = ical_time(moment, false);
    return zone ? moment + ical.icaltimezone_get_utc_offset_of_utc_time(zone, &time, NULL)
                : moment_reading(moment);
}

static int64_t reading_in(void *zone, int64_t moment) {
    return ical_reading_in(zone, moment);
}

int64_t ical_moment(When when) {
    return moment_in_zone(when.reading, reading_in, when.zone);
}

/* Google writes some times in UTC, and means them to repeat by the calendar's own clock. */
When ical_when_of(Zones *zones, icalproperty *property, struct icaltimetype time, const char *at) {
    if (time.year < 1 || time.month < 1 || time.month > 12)
        return (When){0};
    When when = {ical_reading(time), time.is_date ? NULL : zones->usual, time.is_date, true};
    icalparameter *parameter = ical.icalproperty_get_first_parameter(property, ICAL_TZID_PARAMETER);
    const char *name = parameter ? ical.icalparameter_get_tzid(parameter) : NULL;
    if (time.is_date)
        return when;
    if (ical.icaltime_is_utc(time) && when.zone)
        when.reading = ical_reading_in(when.zone, when.reading);
    else if (ical.icaltime_is_utc(time))
        when.zone = ical.icaltimezone_get_utc_timezone();
    else if (name)
        when.zone = find_zone(zones, slice_of(name), at);
    return when;
}

When ical_when(Zones *zones, icalproperty *property, const char *at) {
    icalvalue *value = property ? ical.icalproperty_get_value(property) : NULL;
    if (!value)
        return (When){0};
    bool is_period = ical.icalvalue_isa(value) == ICAL_PERIOD_VALUE;
    return ical_when_of(
        zones, property,
        is_period ? ical.icalvalue_get_period(value).start : ical.icalvalue_get_datetime(value), at);
}
