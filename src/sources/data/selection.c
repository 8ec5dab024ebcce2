#include "sources/data/selection.h"

/* Empty for a row that is no event. */
static Slice moment_of(const Datum *row, const char *name) {
    const Datum *moment = row->kind == DATUM_OBJECT ? datum_find(row, slice_of(name)) : NULL;
    return datum_text(moment ? datum_find(moment, SLICE("iso")) : NULL);
}

static int compare_starts(const Datum *a, const Datum *b) {
    Slice first = moment_of(a, "start"), second = moment_of(b, "start");
    return first.length && first.length == second.length ? memcmp(first.data, second.data, first.length) : -1;
}

static const Datum *row_after(const Datum *list, const Datum *row) {
    return row == list->last ? NULL : row->next;
}

/* Among the rows from `row` on that start together with it. */
static bool is_repeated(const Datum *event, const Datum *list, const Datum *row) {
    for (; row && !compare_starts(row, event); row = row_after(list, row))
        if (slice_equal(moment_of(row, "end"), moment_of(event, "end")) &&
            slice_equal(datum_text(datum_find(row, SLICE("title"))),
                        datum_text(datum_find(event, SLICE("title")))) &&
            slice_equal(datum_text(datum_find(row, SLICE("location"))),
                        datum_text(datum_find(event, SLICE("location")))))
            return true;
    return false;
}

void selection_join(Datum *list, const Datum *other, Arena *memory) {
    const Datum own = *list, *left = own.count ? own.first : NULL,
                *right = other->count ? other->first : NULL;
    list->count = 0;
    while (left || right) {
        bool takes_left = left && (!right || compare_starts(left, right) < 0);
        if (takes_left || !is_repeated(right, &own, left))
            datum_add_copy(memory, list, SLICE(""), takes_left ? left : right);
        if (takes_left)
            left = row_after(&own, left);
        else
            right = row_after(other, right);
    }
    if (datum_is_true(datum_find(other, SLICE("is_busy"))))
        datum_add_flag(memory, list->extras, SLICE("is_busy"), true);
}

Slice selection_keep(Datum *list, Slice conditions, Evaluator *evaluator) {
    while (conditions.length) {
        Expression condition = expression_read(slice_trim(slice_cut(&conditions, ';')));
        const Datum all = *list;
        bool is_known = !all.count || !condition.name.length;
        FOR_EACH_MEMBER(row, &all)
            is_known |= datum_find(row, condition.name) != NULL;
        if (!is_known)
            return condition.name;
        list->count = condition.name.length ? 0 : all.count;
        FOR_EACH_MEMBER(row, &all)
            if (condition.name.length &&
                datum_is_true(expression_apply(evaluator, condition, datum_find(row, condition.name))))
                datum_add_copy(evaluator->memory, list, SLICE(""), row);
    }
    return SLICE("");
}
