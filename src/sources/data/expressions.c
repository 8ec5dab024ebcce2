#include "sources/data/expressions.h"

#include "sources/data/moment.h"
#include "sources/data/typed_values.h"
#include "sources/sets/names.h"

#include <math.h>

Expression expression_read(Slice text) {
    size_t start = 0, end;
    while (start < text.length && !strchr("|=!<>", text.data[start]))
        start++;
    for (end = start; end < text.length && strchr("|=!<>", text.data[end]);)
        end++;
    Slice sign = slice_skip(slice_head(text, end), start);
    if (!start || !sign.length || slice_word_index(sign, "| = == != < <= > >=") < 0)
        return (Expression){.name = text};
    return (Expression){slice_trim(slice_head(text, start)), sign, slice_trim(slice_skip(text, end))};
}

static Datum *text_of(const Evaluator *evaluator, const Writer *text) {
    return datum_add_text(evaluator->memory, NULL, SLICE(""), writer_keep(text, evaluator->memory));
}

/* What is no number stays as it is. */
static Datum *filter_number(Evaluator *evaluator, Datum *value, Slice argument) {
    double number;
    int decimals = -1;
    if (!typed_number(datum_text(value), value->kind == DATUM_NUMBER ? NULL : evaluator->locale, &number))
        return value;
    slice_to_integer(argument, 0, 9, &decimals);
    Writer text = writer_in(evaluator->memory);
    locale_write_number(evaluator->locale, number, decimals, &text);
    return text_of(evaluator, &text);
}

static Datum *filter_date(Evaluator *evaluator, Datum *value, DateStyle style) {
    int64_t reading;
    if (!typed_date(datum_text(value), evaluator->locale, moment_reading(evaluator->now), &reading))
        return value;
    Writer text = writer_in(evaluator->memory);
    locale_write_date(evaluator->locale, style, reading, &text);
    return text_of(evaluator, &text);
}

/* An object of lists, as many servers give a table, becomes a list of objects. */
static Datum *filter_rows(const Evaluator *evaluator, const Datum *columns) {
    Arena *memory = evaluator->memory;
    Datum *rows = datum_add(memory, NULL, SLICE(""), DATUM_LIST);
    if (!rows || columns->kind != DATUM_OBJECT)
        return rows;
    FOR_EACH_MEMBER(column, columns) {
        if (column->kind != DATUM_LIST)
            continue;
        Datum *row = rows->first;
        FOR_EACH_MEMBER(cell, column) {
            if (!row && !(row = datum_add(memory, rows, SLICE(""), DATUM_OBJECT)))
                return rows;
            datum_add_copy(memory, row, column->key, cell);
            row = row->next;
        }
    }
    return rows;
}

static Datum *filter(Evaluator *evaluator, Slice words, Datum *value) {
    static const DateStyle styles[] = {DATE_LONG, DATE_DAY_AND_MONTH, DATE_WEEKDAY, DATE_SHORT_WEEKDAY,
                                       DATE_TIME};
    Slice name = slice_cut_word(&words);
    int style = slice_word_index(name, "date day weekday short-weekday time");
    if (style >= 0)
        return filter_date(evaluator, value, styles[style]);
    if (slice_is(name, "number"))
        return filter_number(evaluator, value, slice_trim(words));
    if (slice_is(name, "yes"))
        return datum_add_flag(evaluator->memory, NULL, SLICE(""),
                              datum_is_true(value) && !typed_is_no(datum_text(value)));
    return slice_is(name, "rows") ? filter_rows(evaluator, value) : NULL;
}

/* Below zero, zero or above; NAN if the two cannot be put in order, and are not the same. */
static double compare(Evaluator *evaluator, Slice text, Slice other) {
    int64_t today = reading_at_midnight(moment_reading(evaluator->now)), day;
    double first, second;
    if (slice_is(other, "today")) {
        evaluator->used_today = true;
        if (typed_names_weekday(text, evaluator->locale, today))
            return 0;
        return typed_date(text, evaluator->locale, today, &day) ? (double)(reading_at_midnight(day) - today)
                                                                : NAN;
    }
    if (typed_number(text, evaluator->locale, &first) && typed_number(other, NULL, &second))
        return first - second;
    return names_are_alike(slice_trim(text), other) ? 0 : NAN;
}

/* A list has commas, and a range two dots. */
static bool is_among(Evaluator *evaluator, Slice text, Slice choices) {
    do {
        Slice choice = slice_trim(slice_cut(&choices, ','));
        size_t dots = slice_find(choice, SLICE(".."));
        if (compare(evaluator, text, choice) == 0 ||
            (dots < choice.length && compare(evaluator, text, slice_trim(slice_head(choice, dots))) >= 0 &&
             compare(evaluator, text, slice_trim(slice_skip(choice, dots + 2))) <= 0))
            return true;
    } while (choices.length);
    return false;
}

static bool holds(Evaluator *evaluator, Expression expression, const Datum *value) {
    const Datum *iso = value->kind == DATUM_OBJECT ? datum_find(value, SLICE("iso")) : NULL;
    Slice text = datum_text(iso ? iso : value), sign = expression.sign;
    if (sign.data[0] == '=' || sign.data[0] == '!')
        return is_among(evaluator, text, expression.argument) == (sign.data[0] == '=');
    double order = compare(evaluator, text, expression.argument);
    return (sign.data[0] == '<' ? order < 0 : order > 0) || (sign.length == 2 && order == 0);
}

Datum *expression_apply(Evaluator *evaluator, Expression expression, Datum *value) {
    value = value ? value : datum_add(evaluator->memory, NULL, SLICE(""), DATUM_NULL);
    if (!value || !expression.sign.length)
        return value;
    if (slice_is(expression.sign, "|"))
        return filter(evaluator, expression.argument, value);
    return datum_add_flag(evaluator->memory, NULL, SLICE(""), holds(evaluator, expression, value));
}
