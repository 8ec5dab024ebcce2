/* A line is cut into terms. Terms that belong together are gathered into groups, each with days and hours in
 * either order, and every group becomes rules. */
#include "kiosk/schedule/schedule_parse.h"

#include "base/limits.h"
#include "kiosk/schedule/schedule_language.h"
#include "kiosk/schedule/schedule_terms.h"

typedef enum { SIDE_DAYS = 1, SIDE_HOURS = 2, SIDE_BOTH = 3 } Sides;

typedef struct {
    size_t first, end; /* its terms */
    Sides sides;
    size_t clause; /* commas separate them */
    bool is_exception;
    bool restricts; /* it is only dates, which narrow the groups around it */
} Group;

typedef struct {
    Term terms[LIMIT_SCHEDULE_RULES];
    Group groups[LIMIT_SCHEDULE_RULES];
    size_t term_count, group_count;
} Line;

static Sides side_of(const Term *term) {
    return term->kind == TERM_HOURS ? SIDE_HOURS : SIDE_DAYS;
}

static bool has_kind(const Line *line, const Group *group, TermKind kind) {
    for (size_t i = group->first; i < group->end; i++)
        if (line->terms[i].kind == kind)
            return true;
    return false;
}

/* Until groups are joined, each is a run of terms of one side. */
static void add_term(Line *line, Term term, size_t clause, bool is_exception) {
    Group *last = line->group_count ? &line->groups[line->group_count - 1] : NULL;
    line->terms[line->term_count++] = term;
    if (last && last->clause == clause && last->sides == side_of(&term))
        last->end++;
    else
        line->groups[line->group_count++] =
            (Group){line->term_count - 1, line->term_count, side_of(&term), clause, is_exception, false};
}

static bool refuse(Slice at, Writer *message) {
    Slice shown = slice_head(slice_trim(at), 30);
    writer_format(
        message,
        N_("\"%.*s\" is not understood; write days, dates and hours as in \"Mon-Fri 09:00-17:00 except 25 Dec\""),
        SLICE_ARGUMENTS(shown));
    return false;
}

/* line: (term | "," | ";" | "except" | "closed" | filler)* */
static bool cut_terms(Slice text, Line *line, Writer *message) {
    size_t clause = 0, except_clause = 0;
    bool is_excepting = false;
    while ((text = slice_trim_start(text)).length) {
        Term term;
        size_t said = message->length;
        bool has_own_terms = line->group_count && line->groups[line->group_count - 1].clause == clause;
        if (strchr(",;", text.data[0])) {
            is_excepting &= text.data[0] == ',';
            text = slice_skip(text, 1);
            clause++;
        } else if (strchr(":&+/()", text.data[0])) {
            text = slice_skip(text, 1);
        } else if (has_own_terms && !is_excepting &&
                   slice_is(slice_trim(slice_head(text, slice_find_byte(text, ','))), "closed")) {
            term_cut_word(&text, "closed");
            for (size_t i = line->group_count; i-- > 0 && line->groups[i].clause == clause;)
                line->groups[i].is_exception = true;
        } else if (term_cut_word(&text, "except excluding not closed")) {
            is_excepting = true;
            except_clause = ++clause;
        } else if (term_cut_word(&text, "and but on at in every each open for the")) {
            continue;
        } else if (line->term_count == LIMIT_SCHEDULE_RULES) {
            writer_format(message, "a schedule may have only %d parts", LIMIT_SCHEDULE_RULES);
            return false;
        } else if (term_cut(&text, &term, message)) {
            /* The list of exceptions runs on over commas, until a clause has hours of its own. */
            bool ends_exceptions = is_excepting && clause > except_clause && term.kind == TERM_HOURS;
            is_excepting &= !ends_exceptions;
            if (ends_exceptions && has_own_terms)
                line->groups[line->group_count - 1].is_exception = false;
            add_term(line, term, clause, is_excepting);
        } else {
            return message->length > said ? false : refuse(text, message);
        }
    }
    return true;
}

static void join_with_next(Line *line, size_t index) {
    Group *group = &line->groups[index];
    group->end = group[1].end;
    group->sides |= group[1].sides;
    memmove(group + 1, group + 2, (--line->group_count - index - 1) * sizeof *group);
}

static bool are_neighbours(const Line *line, size_t index) {
    const Group *group = &line->groups[index];
    return index + 1 < line->group_count && group->is_exception == group[1].is_exception &&
           !group->restricts && !group[1].restricts;
}

/* Within a clause, days and hours pair off in turn. Of "9-12 Sat 10-14" it is the first that is left over. */
static void pair_within_clauses(Line *line) {
    for (size_t i = 0; i < line->group_count; i++) {
        const Group *group = &line->groups[i];
        size_t left = 1;
        while (i + left < line->group_count && group[left].clause == group->clause)
            left++;
        if (left >= 2 && (left % 2 == 0 || group->sides == SIDE_DAYS))
            join_with_next(line, i);
    }
}

static bool is_only_dates(const Line *line, const Group *group) {
    return group->sides == SIDE_DAYS && !has_kind(line, group, TERM_DAYS);
}

/* Dates that stand alone say when the rest holds: "Mon-Fri 9-17, from 1 June". A single day after a comma is
 * one more day instead. */
static void find_restrictions(Line *line) {
    bool has_undated = false;
    for (size_t i = 0; i < line->group_count; i++)
        has_undated |= !line->groups[i].is_exception && !has_kind(line, &line->groups[i], TERM_DATES);
    for (size_t i = 0; i < line->group_count && has_undated; i++) {
        Group *group = &line->groups[i];
        DateRange dates = line->terms[group->first].dates;
        bool shares_clause = i && group[-1].clause == group->clause;
        group->restricts = is_only_dates(line, group) && !group->is_exception &&
                           (shares_clause || dates.first != dates.last);
    }
}

/* What a comma has left alone goes to the neighbour that has more of the same at its near end. */
static void join_across_commas(Line *line, Sides side, int direction) {
    for (size_t i = 0; i + 1 < line->group_count;) {
        const Group *group = &line->groups[i], *alone = direction > 0 ? group : group + 1;
        const Term *before = &line->terms[group->end - 1], *after = before + 1;
        bool is_one_list = side_of(before) == side && side_of(after) == side;
        /* "except Sun, 25 Dec" is two exceptions, and not a Sunday that is the 25th. */
        if (are_neighbours(line, i) && alone->sides == side && is_one_list && before->kind == after->kind)
            join_with_next(line, i);
        else
            i++;
    }
}

static void gather_groups(Line *line) {
    pair_within_clauses(line);
    find_restrictions(line);
    join_across_commas(line, SIDE_HOURS, -1);
    join_across_commas(line, SIDE_HOURS, 1);
    join_across_commas(line, SIDE_DAYS, 1);
    join_across_commas(line, SIDE_DAYS, -1);
    for (size_t i = 0; i + 1 < line->group_count; i++)
        if (are_neighbours(line, i) && line->groups[i].sides + line->groups[i + 1].sides == SIDE_BOTH)
            join_with_next(line, i);
}

static bool add_rule(Schedule *schedule, ScheduleRule rule) {
    if (schedule->count == LIMIT_SCHEDULE_RULES)
        return false;
    schedule->rules[schedule->count++] = rule;
    return true;
}

static bool add_for_each_hours(Schedule *schedule, const Line *line, const Group *group, ScheduleRule rule) {
    if (!(group->sides & SIDE_HOURS))
        return add_rule(schedule, rule);
    for (size_t i = group->first; i < group->end; i++) {
        rule.hours = line->terms[i].hours;
        if (line->terms[i].kind == TERM_HOURS && !add_rule(schedule, rule))
            return false;
    }
    return true;
}

/* Its own dates, or else those of a restriction: one in its own clause, or one that has a clause to itself.
 */
static bool has_dates_of(const Line *line, const Group *group, const Group *other) {
    if (has_kind(line, group, TERM_DATES) || group->is_exception)
        return other == group;
    bool stands_alone = other == line->groups || other[-1].clause != other->clause;
    return other->restricts && (stands_alone || other->clause == group->clause);
}

static bool add_group(Schedule *schedule, const Line *line, const Group *group, ScheduleRule rule) {
    for (size_t i = group->first; i < group->end; i++)
        if (line->terms[i].kind == TERM_DAYS)
            rule.days |= line->terms[i].days;
    /* "except Sun and 25 Dec" */
    bool is_list = group->is_exception && rule.days && has_kind(line, group, TERM_DATES);
    if (is_list && !add_for_each_hours(schedule, line, group, rule))
        return false;
    if (!rule.days || is_list)
        rule.days = EVERY_DAY;
    bool has_dates = false;
    for (const Group *other = line->groups; other < line->groups + line->group_count; other++) {
        for (size_t i = other->first; i < other->end && has_dates_of(line, group, other); i++) {
            if (line->terms[i].kind != TERM_DATES)
                continue;
            has_dates = true;
            rule.dates = line->terms[i].dates;
            if (!add_for_each_hours(schedule, line, group, rule))
                return false;
        }
    }
    return has_dates || add_for_each_hours(schedule, line, group, rule);
}

/* An exception takes from the rules before it on its line. With none there, it takes from all. */
static bool add_groups(Schedule *schedule, const Line *line) {
    size_t line_start = schedule->count;
    bool has_rules = false;
    for (const Group *group = line->groups; group < line->groups + line->group_count; group++) {
        ScheduleRule rule = {ALL_DATES, ALL_DAY, 0, group->is_exception, 0, LIMIT_SCHEDULE_RULES};
        if (has_rules) {
            rule.first_excepted = (uint8_t)line_start;
            rule.end_excepted = (uint8_t)schedule->count;
        }
        if (!group->restricts && !add_group(schedule, line, group, rule))
            return false;
        has_rules |= !group->is_exception && !group->restricts;
    }
    return true;
}

static bool add_line(Schedule *schedule, Slice text, Writer *message) {
    Line line;
    line.term_count = line.group_count = 0;
    if (!cut_terms(text, &line, message))
        return false;
    bool says_nothing = !line.term_count && !slice_is_blank(text);
    if (says_nothing && ascii_is_letter(slice_trim(text).data[0]))
        return refuse(text, message);
    gather_groups(&line);
    size_t count = schedule->count;
    if (add_groups(schedule, &line))
        return true;
    schedule->count = count;
    writer_format(message, "a schedule may have only %d parts", LIMIT_SCHEDULE_RULES);
    return false;
}

/* What is English stays so in any language, but "mar 9:00-12:00" is a Tuesday where that is its name. */
bool schedule_add(Schedule *schedule, Slice text, Writer *message) {
    char buffer[LIMIT_URL_BYTES];
    Writer english = writer_over(buffer, sizeof buffer);
    Slice after = slice_skip(text, slice_find_folded(text, SLICE("mar")));
    slice_cut_word(&after);
    after = slice_head(slice_trim(after), strlen("12:"));
    bool is_doubtful = slice_find_byte(after, ':') < after.length;
    size_t said = message->length;
    if (!is_doubtful && add_line(schedule, text, message))
        return true;
    if (!schedule_write_in_english(text, &english))
        return is_doubtful && add_line(schedule, text, message);
    message->length = said;
    return add_line(schedule, writer_text(&english), message);
}
