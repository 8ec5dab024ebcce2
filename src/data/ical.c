#include "data/ical.h"

#include "data/moment.h"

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

/* Blank lines would break a folded one in two. */
icalcomponent *ical_parse(Intake *intake, Slice block) {
    Writer copy = writer_in(&intake->scratch);
    for (Slice line; block.length;) {
        if ((line = slice_cut(&block, '\n')).length) {
            writer_put(&copy, line);
            writer_put_byte(&copy, '\n');
        }
    }
    const char *text = writer_string(&copy);
    return copy.overflowed ? NULL : ical.icalparser_parse_string(text);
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

/* A Windows name, or one like "/mozilla.org/20050126_1/Europe/Berlin". */
static icaltimezone *zone_of_other_name(Slice name) {
    char buffer[80];
    Writer usual = writer_over(buffer, sizeof buffer);
    locale_write_zone_of_windows(name, &usual);
    icaltimezone *zone = zone_of_system(writer_text(&usual));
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
    if (zones->count == MOST_CALENDAR_ZONES)
        return NULL;
    icaltimezone *zone = zone_of_system(name), *own = zone ? NULL : zone_of_file(intake, name);
    if (!zone)
        zone = own ? own : zone_of_other_name(name);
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
    Slice line =
        slice_skip(zones->intake->source.text, find_line(zones->intake->source.text, "X-WR-TIMEZONE", NULL));
    slice_cut(&line, ':');
    zones->usual = zone_of_system(slice_trim(slice_cut(&line, '\n')));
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
