#include "sources/data/calendar.h"

#include "base/sort.h"
#include "base/utf8.h"
#include "platform/loop.h"
#include "sources/data/ical.h"
#include "sources/data/moment.h"
#include "sources/data/occurrences.h"

static int by_start(const void *a, const void *b) {
    int64_t first = ((const Occurrence *)a)->start, second = ((const Occurrence *)b)->start;
    return (first > second) - (first < second);
}

/* What began before today counts as today's. */
static int64_t day_of(const Intake *intake, const Occurrence *occurrence) {
    return reading_at_midnight(moment_reading(time_later(intake->now, occurrence->start)));
}

static void add_occurrence(Intake *intake, Datum *list, const Occurrence *occurrence) {
    Arena *memory = intake->memory;
    const EventWords *words = occurrence->words;
    Datum *datum = datum_add(memory, list, SLICE(""), DATUM_OBJECT);
    datum_add_text(memory, datum, SLICE("title"), words->title);
    datum_add_text(memory, datum, SLICE("location"), words->location);
    datum_add_text(memory, datum, SLICE("description"), words->description);
    moment_add(memory, datum, SLICE("start"), intake->locale, occurrence->start);
    moment_add(memory, datum, SLICE("end"), intake->locale, occurrence->end);
    datum_add_flag(memory, datum, SLICE("is_now"), occurrence->start <= intake->now);
    datum_add_flag(memory, datum, SLICE("is_today"),
                   day_of(intake, occurrence) == reading_at_midnight(moment_reading(intake->now)));
    datum_add_flag(memory, datum, SLICE("is_all_day"), words->is_all_day);
    Datum *extras = datum_extras(memory, datum);
    datum_add_flag(memory, extras, SLICE("is_private"), words->is_private);
    datum_add_flag(memory, extras, SLICE("is_free"), words->is_free);
    /* What ends at midnight has its last day before that. A day may have 25 hours. */
    bool is_long =
        occurrence->end - occurrence->start > DAY_SECONDS + (words->is_all_day ? HOUR_SECONDS : -1);
    datum_add_flag(memory, extras, SLICE("is_long"), is_long);
    if (is_long)
        moment_add(memory, extras, SLICE("last"), intake->locale, occurrence->end - 1);
    int64_t change =
        occurrence->start > intake->now ? occurrence->start : time_later(occurrence->end, intake->now + 1);
    intake->good_until = time_earlier(intake->good_until, change);
}

static Slice title_of(Intake *intake) {
    Slice head = intake->source.text;
    Slice line = ical_unfold(intake, ical_find_line(head, "X-WR-CALNAME"));
    slice_cut(&line, ':');
    line = slice_trim(line);
    Writer title = writer_in(intake->memory);
    for (size_t i = 0; i < line.length; i++) {
        bool is_escape = line.data[i] == '\\' && i + 1 < line.length;
        i += is_escape;
        writer_put_byte(&title, (char)(is_escape && ascii_lower(line.data[i]) == 'n' ? ' ' : line.data[i]));
    }
    return writer_keep(&title, intake->memory);
}

/* The fold is moved to the letter's end, so that the text can be decoded and its lines still be counted. */
void calendar_mend_folds(char *bytes, size_t length) {
    Slice start = slice_head((Slice){bytes, length}, 64);
    if (slice_find_folded(start, SLICE("BEGIN:VCALENDAR")) == start.length)
        return;
    for (size_t at = 1; at + 2 < length; at++) {
        if (bytes[at] != '\n' || (bytes[at + 1] != ' ' && bytes[at + 1] != '\t'))
            continue;
        size_t fold = at - (bytes[at - 1] == '\r');
        for (int moved = 0; moved < 3 && at + 2 < length && utf8_is_continuation(bytes[at + 2]);
             moved++, at++) {
            char byte = bytes[at + 2];
            memmove(bytes + fold + 1, bytes + fold, at + 2 - fold);
            bytes[fold++] = byte;
        }
    }
}

Datum *calendar_read(Intake *intake) {
    Slice text = intake->source.text;
    if (slice_find_folded(text, SLICE("END:VCALENDAR")) == text.length)
        return intake_fail(intake, slice_end(text), "the calendar breaks off here");
    int64_t reach = (int64_t)intake->days * DAY_SECONDS;
    intake->good_until = time_earlier(intake->good_until, moment_next_midnight(intake->now));
    /* A little further, to know when the next one comes within reach. */
    Pool found = occurrences_find(intake, intake->now, intake->good_until + reach);
    sort_stable(found.items, found.count, sizeof(Occurrence), by_start, &intake->scratch);
    Datum *list = datum_add(intake->memory, NULL, SLICE(""), DATUM_LIST);
    const Occurrence *all = POOL_AT(&found, Occurrence, 0);
    uint32_t count = 0;
    for (;
         count < found.count && all[count].start < intake->now + reach && !intake->memory->ledger->exhausted;
         count++)
        add_occurrence(intake, list, &all[count]);
    if (count < found.count)
        intake->good_until =
            time_earlier(intake->good_until, time_later(intake->now, all[count].start - reach) + 1);
    Datum *extras = datum_extras(intake->memory, list);
    datum_add_text(intake->memory, extras, SLICE("title"), title_of(intake));
    bool is_busy = false;
    for (uint32_t i = 0; i < count; i++)
        is_busy |= all[i].start <= intake->now && !all[i].words->is_free;
    datum_add_flag(intake->memory, extras, SLICE("is_busy"), is_busy);
    return list;
}
