/* libical, which opens on first use, and the times in a calendar with their zones. One thread at a time may
 * use it. */
#pragma once

#include "base/library.h"
#include "base/limits.h"
#include "sources/data/intake.h"

#include <libical/ical.h>

/* clang-format off */
#define ICAL_FUNCTIONS(X) \
    X(icalerror_set_errors_are_fatal) X(icalparser_parse_string) X(icalcomponent_free) \
    X(icalcomponent_get_first_property) X(icalcomponent_get_next_property) X(icalproperty_get_value) \
    X(icalproperty_get_first_parameter) X(icalparameter_get_tzid) X(icalvalue_isa) \
    X(icalvalue_get_datetime) X(icalvalue_get_period) X(icalvalue_get_duration) X(icalvalue_get_text) \
    X(icalrecurrencetype_from_string) X(icalproperty_get_transp) X(icalproperty_get_status) X(icalproperty_get_class) X(icalproperty_get_sequence) \
    X(icalrecur_iterator_new) X(icalrecur_iterator_next) X(icalrecur_iterator_free) X(icaltime_is_utc) \
    X(icaltimezone_new) X(icaltimezone_free) X(icaltimezone_set_component) X(icaltimezone_get_builtin_timezone) \
    X(icaltimezone_get_utc_timezone) X(icaltimezone_get_utc_offset_of_utc_time)
/* clang-format on */

typedef struct {
    ICAL_FUNCTIONS(LIBRARY_POINTER)
} Ical;

extern Ical ical;

/* Zeroed but for `intake`, it is ready for ical_open. */
typedef struct {
    Intake *intake;
    icaltimezone *usual; /* the calendar's own, or NULL for the screen's */
    size_t count;
    struct {
        uint64_t key;
        icaltimezone *zone;
        bool is_own;
    } known[LIMIT_CALENDAR_ZONES];
} Zones;

typedef struct {
    int64_t reading;    /* on the wall clock of its zone */
    icaltimezone *zone; /* NULL for the screen's */
    bool is_date, is_set;
} When;

/* False if libical is not installed. */
bool ical_open(Zones *zones);
void ical_close(Zones *zones);

/* The next "BEGIN:name" up to its "END:name"; empty if there is none. */
Slice ical_cut_block(Slice *rest, const char *name);
/* The first line that starts so, with those that continue it; empty if there is none. */
Slice ical_find_line(Slice text, const char *start);
/* As one line, in the scratch memory. */
Slice ical_unfold(Intake *intake, Slice lines);
/* The caller frees it. May be NULL. */
icalcomponent *ical_parse(Intake *intake, Slice block);

/* `property` may be NULL. `at` is where to point if its zone is not known. */
When ical_when(Zones *zones, icalproperty *property, const char *at);
When ical_when_of(Zones *zones, icalproperty *property, struct icaltimetype time, const char *at);
int64_t ical_moment(When when);
int64_t ical_reading_in(icaltimezone *zone, int64_t moment);
struct icaltimetype ical_time(int64_t reading, bool is_date);
int64_t ical_reading(struct icaltimetype time);
