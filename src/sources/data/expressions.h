/* What a template may do with a value beyond naming it: pass it through a filter, as in "price | number 2",
 * or compare it, as in "code = 61, 63" and "Date >= today". docs/data.md lists them. */
#pragma once

#include "sources/data/datum.h"
#include "sources/data/locale.h"

typedef struct {
    Arena *memory;
    Locale *locale;
    int64_t now;     /* Unix time, in seconds */
    bool used_today; /* so the result holds only until midnight */
} Evaluator;

typedef struct {
    Slice name;
    Slice sign; /* "|", "=", "!=", "<", "<=", ">" or ">="; empty for a bare name */
    Slice argument;
} Expression;

Expression expression_read(Slice text);
/* `value` may be NULL. A comparison gives true or false. NULL for a filter that there is not. */
Datum *expression_apply(Evaluator *evaluator, Expression expression, Datum *value);
