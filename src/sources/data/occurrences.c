/* The file is read twice: first for the events that change or cancel others, and then for the events
 * themselves, whose rules are followed through the span that is asked for. */
#include "sources/data/occurrences.h"

#include "base/limits.h"
#include "base/map.h"
#include "platform/loop.h"
#include "sources/data/moment.h"
#include "sources/data/plain_text.h"
#include "sources/data/recurrence.h"
#include <stdlib.h>

/* An edit to one occurrence and all after it. */
typedef struct {
    uint64_t uid;
    int64_t from, shift, length;
    const EventWords *words; /* NULL if they are cancelled */
} LastingEdit;

/* Events are parsed one at a time, so that a calendar of many years takes little memory. An occurrence is
 * known by its event's UID and the time that it would have had. */
typedef struct {
    Intake *intake;
    Zones zones;
    int64_t from, to;
    Pool found, candidates;
    Arena rule_memory;
    Map versions; /* from an event or an occurrence to the highest SEQUENCE that it has, plus one */
    Map taken;    /* the occurrences that have been added, or are excepted */
    Map private_uids;
    bool is_from_outlook;
    size_t steps;
    size_t edit_count;
    LastingEdit edits[LIMIT_CALENDAR_EDITS];
} Search;

typedef struct {
    Occurrence occurrence;
    uint64_t event_key, key, day_key; /* `event_key` is 0 for one that was moved or edited */
    uint32_t version;
} Candidate;

typedef struct {
    Search *search;
    icalcomponent *component;
    Slice block;
    const char *at;
    uint64_t uid, serial;
    uint32_t version;
    When start;
    bool is_all_day;       /* by Outlook's word, though it has a time */
    int64_t days, seconds; /* its length, by the wall clock and then exactly */
    int64_t reach;
    uint64_t moved_key;
    const EventWords *words;
} Event;

static icalproperty *property_of(const Event *event, icalproperty_kind kind) {
    return ical.icalcomponent_get_first_property(event->component, kind);
}

static When when_of(const Event *event, icalproperty *property) {
    return ical_when(&event->search->zones, property, event->at);
}

static Slice text_of(const Event *event, icalproperty_kind kind) {
    icalproperty *property = property_of(event, kind);
    const char *text = property ? ical.icalvalue_get_text(ical.icalproperty_get_value(property)) : NULL;
    return slice_trim(slice_of(text ? text : ""));
}

static bool is_marked_private(const Event *event) {
    icalproperty *class = property_of(event, ICAL_CLASS_PROPERTY);
    return class && ical.icalproperty_get_class(class) != ICAL_CLASS_PUBLIC;
}

static void note_privacy(Event *event) {
    if (is_marked_private(event) && !property_of(event, ICAL_RECURRENCEID_PROPERTY))
        map_put(&event->search->private_uids, slice_hash(text_of(event, ICAL_UID_PROPERTY)), 1);
}

/* An occurrence that was moved is an event of its own, which need not say again that it is private. */
static bool is_private(const Event *event) {
    return is_marked_private(event) ||
           (property_of(event, ICAL_RECURRENCEID_PROPERTY) &&
            map_get(&event->search->private_uids, slice_hash(text_of(event, ICAL_UID_PROPERTY))));
}

static bool says(const Event *event, const char *line) {
    return ical_find_line(event->block, line).length;
}

/* RFC 5545, 3.8.2.7. */
static bool is_free(const Event *event) {
    icalproperty *transparency = property_of(event, ICAL_TRANSP_PROPERTY);
    return transparency ? ical.icalproperty_get_transp(transparency) == ICAL_TRANSP_TRANSPARENT
                        : says(event, "X-MICROSOFT-CDO-BUSYSTATUS:FREE");
}

static void warn(const Event *event, const char *at, const char *cause) {
    Intake *intake = event->search->intake;
    diagnostics_report(intake->diagnostics, SEVERITY_WARNING, &intake->source, at, "%s", cause);
}

static const EventWords *words_of(const Event *event) {
    Arena *memory = event->search->intake->memory;
    EventWords *words = ARENA_TAKE(memory, EventWords, 1);
    if (!words)
        return NULL;
    *words =
        (EventWords){SLICE("Private"),  SLICE(""),     SLICE(""), event->start.is_date || event->is_all_day,
                     is_private(event), is_free(event)};
    if (words->is_private)
        return words;
    Slice description = text_of(event, ICAL_DESCRIPTION_PROPERTY);
    words->title = arena_copy(memory, text_of(event, ICAL_SUMMARY_PROPERTY));
    words->location = arena_copy(memory, text_of(event, ICAL_LOCATION_PROPERTY));
    words->description = plain_text_is_html(description) ? plain_text_of_html(description, memory).text
                                                         : arena_copy(memory, description);
    return words;
}

/* An exception may give a date for an event that has a time, or the other way round. */
static uint64_t day_key_of(uint64_t owner, When when) {
    return hash_mix(hash_mix(owner, 1), (uint64_t)reading_at_midnight(when.reading));
}

static uint64_t key_of(uint64_t owner, When when) {
    return when.is_date ? day_key_of(owner, when) : hash_mix(owner, (uint64_t)ical_moment(when));
}

static void note_version(Search *search, uint64_t key, uint32_t version) {
    if (map_get(&search->versions, key) < version)
        map_put(&search->versions, key, version);
}

static const LastingEdit *edit_at(const Event *event, int64_t start) {
    const Search *search = event->search;
    const LastingEdit *latest = NULL;
    for (const LastingEdit *edit = search->edits; edit < search->edits + search->edit_count; edit++)
        if (edit->uid == event->uid && !event->moved_key && edit->from <= start &&
            (!latest || edit->from > latest->from))
            latest = edit;
    return latest;
}

/* How far an edit may move one of the event's occurrences, or its end. */
static int64_t reach_of_edits(const Event *event) {
    const Search *search = event->search;
    int64_t reach = 0;
    for (const LastingEdit *edit = search->edits; edit < search->edits + search->edit_count; edit++)
        if (edit->uid == event->uid && llabs(edit->shift) + edit->length > reach)
            reach = llabs(edit->shift) + edit->length;
    return reach;
}

static bool add_start(void *context, When start, bool is_chosen) {
    Event *event = context;
    Search *search = event->search;
    if (++search->steps > LIMIT_OCCURRENCES) {
        intake_fail(search->intake, event->at, "its events repeat more than %d times", LIMIT_OCCURRENCES);
        return false;
    }
    int64_t reach = (event->days + 2) * DAY_SECONDS + event->seconds + event->reach;
    if (!is_chosen || start.reading < search->from - reach || start.reading > search->to + reach)
        return true;
    When end = {start.reading + event->days * DAY_SECONDS, .zone = start.zone};
    Occurrence occurrence = {ical_moment(start), ical_moment(end) + event->seconds, NULL};
    const LastingEdit *edit = edit_at(event, occurrence.start);
    if (edit && !edit->words)
        return true;
    if (edit)
        occurrence = (Occurrence){occurrence.start + edit->shift,
                                  occurrence.start + edit->shift + edit->length, edit->words};
    uint64_t own_key = key_of(event->serial, start);
    if (occurrence.start >= search->to ||
        (occurrence.end <= search->from && occurrence.start < search->from) ||
        map_get(&search->taken, own_key) ||
        map_get(&search->taken, hash_mix(day_key_of(event->serial, start), 0)))
        return true;
    map_put(&search->taken, own_key, 1);
    if (!edit)
        occurrence.words = event->words = event->words ? event->words : words_of(event);
    Candidate *candidate = occurrence.words ? POOL_ADD(&search->candidates, Candidate) : NULL;
    if (candidate && event->moved_key)
        *candidate = (Candidate){occurrence, .key = event->moved_key, .version = event->version};
    else if (candidate)
        *candidate = (Candidate){occurrence, event->uid, key_of(event->uid, start),
                                 day_key_of(event->uid, start), event->version};
    return candidate;
}

static void take_duration(Event *event, struct icaldurationtype duration) {
    /* No date has a year of five digits, so this is as good as any longer time. */
    enum { DAYS_FOR_EVER = 10000 * 366 };
    event->days =
        duration.is_neg ? 0 : time_earlier(7 * (int64_t)duration.weeks + duration.days, DAYS_FOR_EVER);
    event->seconds =
        duration.is_neg ? 0 : ((int64_t)duration.hours * 60 + duration.minutes) * 60 + duration.seconds;
}

static void take_end(Event *event, When start, When end) {
    event->days = start.is_date && end.reading > start.reading
                      ? (end.reading - start.reading + DAY_SECONDS - 1) / DAY_SECONDS
                      : 0;
    event->seconds =
        !start.is_date && ical_moment(end) > ical_moment(start) ? ical_moment(end) - ical_moment(start) : 0;
}

static void read_length(Event *event) {
    When end = when_of(event, property_of(event, ICAL_DTEND_PROPERTY));
    icalproperty *duration = property_of(event, ICAL_DURATION_PROPERTY);
    if (end.is_set)
        take_end(event, event->start, end);
    else if (duration)
        take_duration(event, ical.icalvalue_get_duration(ical.icalproperty_get_value(duration)));
    event->days += event->start.is_date && !event->days && !event->seconds;
}

#define FOR_EACH_PROPERTY(property, event, kind) \
    for (icalproperty *property = property_of(event, kind); property; \
         property = ical.icalcomponent_get_next_property((event)->component, kind))

static void note_exceptions(const Event *event) {
    FOR_EACH_PROPERTY(property, event, ICAL_EXDATE_PROPERTY) {
        When when = when_of(event, property);
        bool is_whole_day = when.is_date || event->start.is_date;
        if (when.is_set)
            map_put(&event->search->taken,
                    is_whole_day ? hash_mix(day_key_of(event->serial, when), 0) : key_of(event->serial, when),
                    1);
    }
}

/* libical keeps one place in a component's properties, which reading the words would lose. */
static void add_other_dates(Event *event) {
    if (property_of(event, ICAL_RDATE_PROPERTY) && !event->words)
        event->words = words_of(event);
    FOR_EACH_PROPERTY(property, event, ICAL_RDATE_PROPERTY) {
        Event own = *event;
        When start = when_of(event, property);
        icalvalue *value = ical.icalproperty_get_value(property);
        if (start.is_set && ical.icalvalue_isa(value) == ICAL_PERIOD_VALUE) {
            struct icalperiodtype period = ical.icalvalue_get_period(value);
            take_duration(&own, period.duration);
            if (period.end.year)
                take_end(&own, start, ical_when_of(&event->search->zones, property, period.end, event->at));
        }
        if (start.is_set && own.words && !add_start(&own, start, true))
            return;
    }
}

static void follow_rules(Event *event) {
    Search *search = event->search;
    Recurrence recurrence = {event->start,
                             search->from - (event->days + 1) * DAY_SECONDS - event->seconds - event->reach,
                             search->to + DAY_SECONDS + event->reach,
                             search->zones.usual,
                             search->is_from_outlook || says(event, "X-MICROSOFT-CDO-"),
                             add_start,
                             event,
                             search->rule_memory};
    for (Slice rest = event->block, line; (line = ical_find_line(rest, "RRULE")).length;) {
        rest = slice_between(slice_end(line), slice_end(rest));
        Slice rule = ical_unfold(search->intake, line);
        slice_cut(&rule, ':');
        if (!slice_is_blank(rule) && !recurrence_follow(&recurrence, rule))
            warn(event, line.data, "this RRULE cannot be followed, so its event takes place once");
    }
    if (says(event, "EXRULE"))
        warn(event, ical_find_line(event->block, "EXRULE").data,
             "an EXRULE cannot be followed, so its days are not left out; list them in an EXDATE");
}

/* libical drops a line that it cannot read, and leaves a note in its place. */
static void report_dropped_times(const Event *event) {
    FOR_EACH_PROPERTY(property, event, ICAL_XLICERROR_PROPERTY) {
        const char *note = ical.icalvalue_get_text(ical.icalproperty_get_value(property));
        for (Slice rest = slice_of(note && strstr(note, "parse as") ? note : ""), word;
             (word = slice_cut_word(&rest)).length;)
            if (slice_word_index(word, "DTEND DURATION EXDATE RDATE RECURRENCE-ID") >= 0)
                diagnostics_report(
                    event->search->intake->diagnostics, SEVERITY_WARNING, &event->search->intake->source,
                    event->at, "this event's %.*s cannot be read, and is passed over", SLICE_ARGUMENTS(word));
    }
}

static bool is_cancelled(const Event *event) {
    icalproperty *status = property_of(event, ICAL_STATUS_PROPERTY);
    return status && ical.icalproperty_get_status(status) == ICAL_STATUS_CANCELLED;
}

static void read_lasting_edit(Event *event) {
    Search *search = event->search;
    icalproperty *id = property_of(event, ICAL_RECURRENCEID_PROPERTY);
    When moved = when_of(event, id);
    event->start = when_of(event, property_of(event, ICAL_DTSTART_PROPERTY));
    if (!moved.is_set || !event->start.is_set ||
        !ical.icalproperty_get_first_parameter(id, ICAL_RANGE_PARAMETER))
        return;
    if (search->edit_count == LIMIT_CALENDAR_EDITS) {
        intake_fail(search->intake, event->at, "only %d edits may hold for all later occurrences",
                    LIMIT_CALENDAR_EDITS);
        return;
    }
    read_length(event);
    int64_t from = ical_moment(moved);
    search->edits[search->edit_count++] = (LastingEdit){
        slice_hash(text_of(event, ICAL_UID_PROPERTY)), from, ical_moment(event->start) - from,
        event->days * DAY_SECONDS + event->seconds, is_cancelled(event) ? NULL : words_of(event)};
}

static void read_event(Event *event) {
    Search *search = event->search;
    icalproperty *sequence = property_of(event, ICAL_SEQUENCE_PROPERTY);
    Slice uid = text_of(event, ICAL_UID_PROPERTY);
    When moved = when_of(event, property_of(event, ICAL_RECURRENCEID_PROPERTY));
    event->serial = hash_pair(2, (uintptr_t)event->at);
    event->uid = uid.length ? slice_hash(uid) : hash_mix(event->serial, 2);
    event->version = 1 + (sequence ? (uint32_t)ical.icalproperty_get_sequence(sequence) & INT32_MAX : 0);
    event->start = when_of(event, property_of(event, ICAL_DTSTART_PROPERTY));
    event->moved_key = moved.is_set ? key_of(event->uid, moved) : 0;
    note_version(search, moved.is_set ? event->moved_key : event->uid, event->version);
    if (moved.is_set)
        note_version(search, hash_mix(day_key_of(event->uid, moved), 0), 1);
    if (is_cancelled(event))
        return;
    if (!event->start.is_set) {
        warn(event, event->at, "this event has no DTSTART that can be read, so it is left out");
        return;
    }
    report_dropped_times(event);
    event->is_all_day = says(event, "X-MICROSOFT-CDO-ALLDAYEVENT:TRUE");
    read_length(event);
    event->reach = reach_of_edits(event);
    if (!moved.is_set)
        note_exceptions(event);
    add_start(event, event->start, true);
    if (moved.is_set)
        return;
    add_other_dates(event);
    follow_rules(event);
}

/* Some programs write an event twice, and others give different events one UID. */
static bool stands(Search *search, const Candidate *candidate) {
    const Map *versions = &search->versions;
    if (candidate->version < map_get(versions, candidate->event_key ? candidate->event_key : candidate->key))
        return false;
    bool is_replaced =
        map_get(versions, candidate->key) || map_get(versions, candidate->day_key) ||
        (candidate->occurrence.words->is_all_day && map_get(versions, hash_mix(candidate->day_key, 0)));
    if ((candidate->event_key && is_replaced) || map_get(&search->taken, candidate->key))
        return false;
    map_put(&search->taken, candidate->key, 1);
    return true;
}

/* Of the events in whose text `sign` stands. */
static void read_each(Search *search, Slice sign, void (*read)(Event *event)) {
    Intake *intake = search->intake;
    for (Slice rest = intake->source.text, block;
         !intake->cause[0] && (block = ical_cut_block(&rest, "VEVENT")).length;) {
        if (slice_find_folded(block, sign) == block.length)
            continue;
        Event event = {search, ical_parse(intake, block), block, .at = block.data};
        if (!event.component) {
            warn(&event, block.data, "this event cannot be read, so it is left out");
            continue;
        }
        read(&event);
        ical.icalcomponent_free(event.component);
    }
}

Pool occurrences_find(Intake *intake, int64_t from, int64_t to) {
    Arena *scratch = &intake->scratch;
    Search search = {intake,
                     {.intake = intake},
                     from,
                     to,
                     .versions.arena = scratch,
                     .taken.arena = scratch,
                     .private_uids.arena = scratch};
    Slice product = ical_find_line(intake->source.text, "PRODID");
    search.is_from_outlook = slice_find(product, SLICE("Microsoft")) < product.length;
    search.rule_memory = arena_carve(scratch, arena_share(scratch, 5), "data");
    search.found = pool_carve(scratch, arena_share(scratch, 10), sizeof(Occurrence), "data");
    search.candidates = pool_carve(scratch, arena_share(scratch, 25), sizeof(Candidate), "data");
    if (!ical_open(&search.zones)) {
        intake_fail(intake, NULL, "calendars need the package libical3");
        return search.found;
    }
    if (slice_find_folded(intake->source.text, SLICE("RECURRENCE-ID")) < intake->source.text.length) {
        read_each(&search, SLICE("CLASS:PRIVATE"), note_privacy);
        read_each(&search, SLICE("CLASS:CONFIDENTIAL"), note_privacy);
    }
    read_each(&search, SLICE("THISANDFUTURE"), read_lasting_edit);
    read_each(&search, SLICE(":"), read_event);
    ical_close(&search.zones);
    for (uint32_t i = 0; i < search.candidates.count; i++) {
        const Candidate *candidate = POOL_AT(&search.candidates, Candidate, i);
        Occurrence *found = stands(&search, candidate) ? POOL_ADD(&search.found, Occurrence) : NULL;
        if (found)
            *found = candidate->occurrence;
    }
    return search.found;
}
