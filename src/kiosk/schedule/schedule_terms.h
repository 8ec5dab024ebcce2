/* The terms that a schedule is made of, as people write them: days, dates and hours. */
#pragma once

#include "base/writer.h"
#include "kiosk/schedule/schedule.h"

typedef enum { TERM_DAYS, TERM_DATES, TERM_HOURS } TermKind;

typedef struct {
    TermKind kind;
    uint8_t days;
    DateRange dates;
    Hours hours;
} Term;

extern const char *const day_names[7], *const month_names[12];

/* Takes one from the front of `rest`. What can be read two ways gets a sentence in `message`, whether it is
 * then taken or refused. */
bool term_cut(Slice *rest, Term *term, Writer *message);

/* Takes the next word if it is one of the space-separated `words`. */
bool term_cut_word(Slice *rest, const char *words);
