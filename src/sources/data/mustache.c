/* The template is read as it is filled, with no tree in between. A section is filled by running over its
 * text again for each item. */
#include "sources/data/mustache.h"

#include "base/limits.h"
#include "platform/words.h"
#include "sources/data/escaper.h"

typedef struct Scope {
    const struct Scope *outer;
    Datum *datum;
} Scope;

typedef struct Indent {
    const struct Indent *outer;
    Slice text;
} Indent;

/* A place in a template. */
typedef struct {
    Source *source;
    Slice rest, opener, closer;
    const Indent *indent; /* of each line of a partial */
} Cursor;

typedef struct {
    char sign; /* '#', '>' and so on; 0 for a value */
    Slice name;
    Slice before, indent; /* the text up to it; and if it is alone on its line, what was cut off that */
} Tag;

typedef struct {
    const Mustache *options;
    Slice template;
    Escaper escaper;
    size_t steps;
    int depth;
    bool is_at_line_start, has_failed, has_misplaced_value;
} Filling;

#define FAIL(filling, cursor, at, ...) \
    ((filling)->has_failed = true, \
     diagnostics_report((filling)->options->diagnostics, SEVERITY_ERROR, (cursor)->source, at, __VA_ARGS__))

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r';
}

/* Such a tag takes its whole line with it. */
static void take_line_if_alone(Cursor *cursor, Tag *tag) {
    const char *start = slice_end(tag->before), *first = cursor->source->text.data;
    while (start > tag->before.data && is_blank(start[-1]))
        start--;
    size_t after = 0;
    while (after < cursor->rest.length && is_blank(cursor->rest.data[after]))
        after++;
    if ((start > first && start[-1] != '\n') ||
        (after < cursor->rest.length && cursor->rest.data[after] != '\n'))
        return;
    tag->indent = slice_between(start, slice_end(tag->before));
    tag->before.length -= tag->indent.length;
    cursor->rest = slice_skip(cursor->rest, after + 1);
}

/* Its first byte is rare in markup, and the search for one byte is much the faster. */
static size_t find_opener(const Cursor *cursor) {
    Slice rest = cursor->rest, opener = cursor->opener;
    while ((rest = slice_skip(rest, slice_find_byte(rest, opener.data[0]))).length &&
           !slice_equal(slice_head(rest, opener.length), opener))
        rest = slice_skip(rest, 1);
    return cursor->rest.length - rest.length;
}

/* False at the end, with the last of the text in `tag`. */
static bool cut_tag(Filling *filling, Cursor *cursor, Tag *tag) {
    size_t start = find_opener(cursor);
    *tag = (Tag){.before = slice_head(cursor->rest, start)};
    if (start == cursor->rest.length)
        return false;
    Slice inside = slice_skip(cursor->rest, start + cursor->opener.length);
    size_t end = slice_find(inside, cursor->closer);
    if (end == inside.length) {
        FAIL(filling, cursor, slice_end(tag->before), "this tag has no %.*s",
             SLICE_ARGUMENTS(slice_head(cursor->closer, 20)));
        return false;
    }
    tag->name = slice_trim(slice_head(inside, end));
    if (tag->name.length && tag->name.data[0] && strchr("#^/!>=&{", tag->name.data[0]))
        tag->sign = tag->name.data[0];
    tag->name = slice_trim(slice_skip(tag->name, tag->sign != 0));
    if (tag->sign == '{' && slice_ends_with(tag->name, "}"))
        tag->name = slice_trim(slice_head(tag->name, tag->name.length - 1));
    else if (tag->sign == '{')
        end += slice_starts_with(slice_skip(inside, end + cursor->closer.length), "}");
    cursor->rest = slice_skip(inside, end + cursor->closer.length);
    if (tag->sign == '{' || tag->sign == '&')
        tag->sign = 0;
    if (tag->sign)
        take_line_if_alone(cursor, tag);
    return true;
}

static bool is_known_plain(const PlainStretches *known, Slice markup) {
    for (size_t i = 0; i < known->count; i++)
        if (known->list[i].data == markup.data && known->list[i].length == markup.length)
            return true;
    return false;
}

static void put_markup(Filling *filling, Slice markup) {
    enum { LONG_STRETCH = 4096 };
    Escaper *escaper = &filling->escaper;
    bool may_be_plain = markup.length >= LONG_STRETCH && escaper->spot == SPOT_TEXT &&
                        (uintptr_t)markup.data - (uintptr_t)filling->template.data < filling->template.length;
    PlainStretches *known = may_be_plain ? filling->options->stretches : NULL;
    if (filling->options->is_own || (known && is_known_plain(known, markup))) {
        writer_put(escaper->out, markup);
        return;
    }
    escaper_put_markup(escaper, markup);
    if (known && known->count < COUNT_OF(known->list) && escaper->spot == SPOT_TEXT &&
        !escaper->out->overflowed)
        known->list[known->count++] = markup;
}

static void put_indent(Filling *filling, const Indent *indent) {
    if (!indent)
        return;
    put_indent(filling, indent->outer);
    put_markup(filling, indent->text);
}

static void begin_line(Filling *filling, const Cursor *cursor) {
    if (filling->is_at_line_start)
        put_indent(filling, cursor->indent);
    filling->is_at_line_start = false;
}

static void put_text(Filling *filling, const Cursor *cursor, Slice text) {
    for (Slice line; text.length; text = slice_skip(text, line.length)) {
        line = cursor->indent ? slice_head(text, slice_find_byte(text, '\n') + 1) : text;
        begin_line(filling, cursor);
        put_markup(filling, line);
        filling->is_at_line_start = line.data[line.length - 1] == '\n';
    }
}

static Datum *find_member(Filling *filling, const Datum *parent, Slice key) {
    bool is_walked = parent->kind >= DATUM_OBJECT || (key.length > 1 && ascii_is_digit(key.data[0]));
    filling->steps += is_walked ? parent->count / 8 : 0;
    Datum *member = datum_find(parent, key);
    if (member)
        member->is_used = true;
    return member;
}

static Datum *look_up(Filling *filling, const Scope *scope, Slice name) {
    if (slice_is(name, "."))
        return scope->datum;
    Slice rest = name, first = slice_cut(&rest, '.');
    Datum *found = NULL;
    for (; scope && !found; scope = scope->outer) {
        if (scope->datum->kind == DATUM_ROW && first.length < name.length &&
            (found = find_member(filling, scope->datum, name)))
            return found;
        found = find_member(filling, scope->datum, first);
    }
    while (found && rest.length)
        found = find_member(filling, found, slice_cut(&rest, '.'));
    return found;
}

/* A column may be called "Age > 60", so the whole is tried as a name first. */
static Datum *evaluate(Filling *filling, const Cursor *cursor, const Scope *scope, Slice text) {
    Datum *found = look_up(filling, scope, text);
    Expression expression = expression_read(text);
    if (found || !expression.sign.length || !filling->options->evaluator)
        return found;
    found =
        expression_apply(filling->options->evaluator, expression, look_up(filling, scope, expression.name));
    if (!found && !filling->options->evaluator->memory->ledger->exhausted)
        FAIL(filling, cursor, expression.argument.data,
             "there is no such filter, but number, date, day, weekday, short-weekday, time, yes and rows");
    else if (!found)
        FAIL(filling, cursor, text.data, "the filled page is too big; give its data a limit");
    return found;
}

static void put_value(Filling *filling, const Cursor *cursor, const Scope *scope, Slice name) {
    Slice text = datum_text(evaluate(filling, cursor, scope, name));
    begin_line(filling, cursor);
    if (filling->options->is_own) {
        writer_put_markup_text(filling->escaper.out, text);
    } else if (!escaper_put_value(&filling->escaper, text) && !filling->has_misplaced_value) {
        filling->has_misplaced_value = true;
        diagnostics_report(
            filling->options->diagnostics, SEVERITY_WARNING, cursor->source, name.data,
            "a value cannot name a tag or an attribute, so it is left out; use a section for that");
    }
}

static void set_delimiters(Filling *filling, Cursor *cursor, Slice words) {
    Slice rest = slice_head(words, words.length - slice_ends_with(words, "="));
    cursor->opener = slice_cut_word(&rest);
    cursor->closer = slice_cut_word(&rest);
    if (!cursor->closer.length)
        FAIL(filling, cursor, words.data, "this should give two new delimiters, as in {{=[[ ]]=}}");
}

/* Without a scope, it only passes over the text. `section` is the tag whose end it stops after, or NULL. */
static void fill(Filling *filling, Cursor *cursor, const Scope *scope, const Tag *section);

static void fill_section(Filling *filling, Cursor *cursor, const Scope *scope, const Tag *tag) {
    Datum *datum = scope ? evaluate(filling, cursor, scope, tag->name) : NULL;
    if (!datum_is_true(datum) || tag->sign == '^') {
        fill(filling, cursor, tag->sign == '^' && !datum_is_true(datum) ? scope : NULL, tag);
    } else if (datum->kind != DATUM_LIST) {
        fill(filling, cursor, &(Scope){scope, datum}, tag);
    } else {
        const Cursor start = *cursor;
        FOR_EACH_MEMBER(member, datum) {
            if (filling->has_failed)
                return;
            *cursor = start;
            fill(filling, cursor, &(Scope){scope, member}, tag);
        }
    }
}

/* {{#_}}…{{/_}} is one of Placard's own messages. No translation has markup of its own. */
static void fill_message(Filling *filling, Cursor *cursor, const Scope *scope, const Tag *tag) {
    Writer *out = filling->escaper.out;
    size_t start = out->length;
    fill(filling, cursor, scope, tag);
    if (out->length > start)
        words_rewrite(out, start);
}

static Cursor cursor_at_start(Source *source, const Indent *indent) {
    return (Cursor){source, source->text, SLICE("{{"), SLICE("}}"), indent};
}

static void fill_partial(Filling *filling, const Cursor *cursor, const Scope *scope, const Tag *tag) {
    const Mustache *options = filling->options;
    Source *partial =
        options->find_partial ? options->find_partial(options->context, tag->name, cursor->source) : NULL;
    if (!partial)
        return;
    Indent indent = {cursor->indent, tag->indent};
    Cursor inner = cursor_at_start(partial, tag->indent.length ? &indent : cursor->indent);
    filling->is_at_line_start |= tag->indent.length > 0;
    fill(filling, &inner, scope, NULL);
}

static bool is_within_limits(Filling *filling, const Cursor *cursor) {
    if (filling->has_failed)
        return false;
    if (filling->depth - 1 > LIMIT_TEMPLATE_DEPTH)
        FAIL(filling, cursor, cursor->rest.data, "sections and partials may be only %d deep",
             LIMIT_TEMPLATE_DEPTH);
    else if (++filling->steps > LIMIT_TEMPLATE_STEPS)
        FAIL(filling, cursor, cursor->rest.data,
             "filling a page may take only %d steps; is a list inside itself?", LIMIT_TEMPLATE_STEPS);
    else if (filling->escaper.out->overflowed && !filling->options->is_own)
        FAIL(filling, cursor, cursor->rest.data,
             "the filled page is too big; give its data a limit, or raise --memory");
    return !filling->has_failed;
}

static void follow_tag(Filling *filling, Cursor *cursor, const Scope *scope, const Tag *tag) {
    const Mustache *options = filling->options;
    bool is_section = tag->sign == '#' || tag->sign == '^';
    bool is_message = tag->sign == '#' && slice_is(tag->name, "_");
    if (options->note_name && (is_section || !tag->sign) && !is_message)
        options->note_name(options->context, tag->name, cursor->source, filling->depth - 1);
    if (is_message)
        fill_message(filling, cursor, scope, tag);
    else if (is_section)
        fill_section(filling, cursor, scope, tag);
    else if (tag->sign == '=')
        set_delimiters(filling, cursor, tag->name);
    else if (tag->sign == '>' && scope)
        fill_partial(filling, cursor, scope, tag);
    else if (!tag->sign && scope)
        put_value(filling, cursor, scope, tag->name);
}

static void check_end(Filling *filling, const Cursor *cursor, const Tag *section, const Tag *last) {
    if (filling->has_failed)
        return;
    if (section && (last->sign != '/' ||
                    !slice_equal(expression_read(last->name).name, expression_read(section->name).name)))
        FAIL(filling, cursor, section->name.data, "this section has no {{/%.*s}}",
             SLICE_ARGUMENTS(slice_head(section->name, 80)));
    else if (!section && last->sign == '/')
        FAIL(filling, cursor, last->name.data, "{{/%.*s}} ends no section",
             SLICE_ARGUMENTS(slice_head(last->name, 80)));
}

static void fill(Filling *filling, Cursor *cursor, const Scope *scope, const Tag *section) {
    enum { BYTES_A_STEP = 64 };
    Tag tag = {0};
    filling->depth++;
    while (is_within_limits(filling, cursor)) {
        size_t left = cursor->rest.length;
        bool has_tag = cut_tag(filling, cursor, &tag);
        filling->steps += (left - cursor->rest.length) / BYTES_A_STEP;
        if (scope)
            put_text(filling, cursor, tag.before);
        if (!has_tag || tag.sign == '/')
            break;
        follow_tag(filling, cursor, scope, &tag);
    }
    filling->depth--;
    check_end(filling, cursor, section, &tag);
}

bool mustache_fill(const Mustache *mustache, Source *template, Datum *values, Writer *out) {
    Filling filling = {mustache, template->text, {.out = out}, .is_at_line_start = true};
    Cursor cursor = cursor_at_start(template, NULL);
    fill(&filling, &cursor, &(Scope){NULL, values}, NULL);
    return is_within_limits(&filling, &cursor);
}
