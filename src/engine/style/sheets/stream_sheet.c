/* The parser of stream style sheets.
 *
 *   line:    "!" comment | pattern ":" value
 *   pattern: (condition | "@" id)? (binding? (element | "?"))* binding? property
 *   binding: "." | "*"
 *
 * A backslash joins lines, and escapes a space, "n", three octal digits or itself. */
#include "engine/markup/references.h"
#include "engine/style/sheets/stream.h"
#include "engine/style/values/color.h"

#define BOOLEAN "true false on off yes no 1 0"
#define TEXT "<text>"
#define NUMBER "<number>"
#define INTEGER "<integer>"
#define COUNT "<count>"
#define COLOR "<color>"
#define FRAME "<frame>"

static const struct {
    const char *name, *values;
} stream_properties[] = {
#define STREAM_ROW(name, values, inherited) {#name, values},
    STREAM_PROPERTIES(STREAM_ROW)};

int stream_property_find(Slice name) {
    for (int i = 0; i < STREAM_PROPERTY_COUNT; i++)
        if (slice_is(name, stream_properties[i].name))
            return i;
    return -1;
}

bool stream_value_is_legal(StreamProperty property, Slice value) {
    enum { LARGEST = 100000 };
    const char *values = stream_properties[property].values;
    int integer;
    double number;
    Color color;
    if (!strcmp(values, TEXT))
        return value.length;
    value = slice_trim(value);
    if (!strcmp(values, NUMBER))
        return slice_cut_number(&value, &number) && (!value.length || slice_is(value, ".")) &&
               number > -LARGEST && number < LARGEST;
    if (!strcmp(values, INTEGER) || !strcmp(values, COUNT))
        return slice_to_integer(value, strcmp(values, COUNT) ? -LARGEST : 0, LARGEST, &integer);
    if (!strcmp(values, COLOR))
        return color_parse_x(value, &color);
    if (strcmp(values, FRAME) != 0)
        return slice_word_index(value, values) >= 0;
    while (value.length)
        if (slice_word_index(slice_cut_word(&value), "left right top bottom border") < 0)
            return false;
    return true;
}

/* The next line that is no comment, with its continuations; empty at the end. */
static Slice next_line(Slice *text) {
    while ((*text = slice_trim_start(*text)).length) {
        Slice line = slice_cut(text, '\n'), last = line;
        if (line.data[0] == '!' || slice_starts_with(line, "@charset "))
            continue;
        while (slice_ends_with(last, "\\") && !slice_ends_with(last, "\\\\") && text->length)
            last = slice_cut(text, '\n');
        return slice_between(line.data, slice_end(last));
    }
    return SLICE("");
}

static bool is_pattern(Slice pattern) {
    for (size_t i = 0; i < pattern.length; i++)
        if (!ascii_is_alphanumeric(pattern.data[i]) && (uint8_t)pattern.data[i] < 0x80 &&
            !strchr(".*?@&_-", pattern.data[i]))
            return false;
    return pattern.length;
}

static Slice property_of(Slice pattern) {
    size_t start = pattern.length;
    while (start > 0 && pattern.data[start - 1] != '.' && pattern.data[start - 1] != '*')
        start--;
    return slice_skip(pattern, start);
}

bool stream_sheet_recognise(Slice text) {
    if (slice_starts_with(slice_trim_start(text), "!"))
        return true;
    /* One mistyped line must not make it CSS, so the first line that settles the matter decides. */
    for (Slice line; (line = next_line(&text)).length;) {
        Slice value = line, pattern = slice_trim(slice_cut(&value, ':')), property = property_of(pattern);
        bool has_brace = slice_find_byte(line, '{') < line.length;
        if (is_pattern(pattern) && pattern.length < line.length &&
            (stream_property_find(property) >= 0 || slice_is(property, "document")) &&
            (!has_brace || slice_starts_with(property, "insert")))
            return true;
        if (has_brace || slice_starts_with(line, "/*"))
            break;
    }
    return false;
}

Slice stream_sheet_document(Slice text) {
    for (Slice line; (line = next_line(&text)).length;)
        if (slice_is(property_of(slice_trim(slice_cut(&line, ':'))), "document"))
            return slice_trim(line);
    return SLICE("");
}

static void write_unescaped(Slice value, Writer *out) {
    size_t kept = 0; /* trailing space goes, unless it was escaped */
    for (size_t i = 0; i < value.length; i++) {
        Slice rest = slice_skip(value, i + 1);
        int octal;
        if (slice_starts_with(slice_skip(value, i), "&sbsp;")) {
            /* The proposal's own name for a place where a line may break. */
            writer_put_string(out, "&#x200B;");
            i += strlen("sbsp;");
        } else if (value.data[i] != '\\') {
            writer_put_byte(out, value.data[i]);
            if (ascii_is_space(value.data[i]))
                continue;
        } else if (rest.length >= 3 && ascii_is_digit(rest.data[0]) &&
                   slice_to_integer(slice_head(rest, 3), 0, 377, &octal)) {
            writer_put_character(out, (uint32_t)(octal / 100 * 64 + octal / 10 % 10 * 8 + octal % 10));
            i += 3;
        } else if (rest.length && strchr("n \t\\\n", rest.data[0])) {
            if (rest.data[0] != '\n')
                writer_put_byte(out, (char)(rest.data[0] == 'n' ? '\n' : rest.data[0]));
            i++;
        } else {
            /* Editors strip the space from a final "\ ". Other backslashes belong to a regular expression. */
            writer_put_byte(out, rest.length ? '\\' : ' ');
        }
        kept = out->length;
    }
    out->length = kept;
}

static Slice parse_value(RuleTable *table, StreamProperty property, Slice value) {
    Writer unescaped = writer_in(&table->arena);
    write_unescaped(slice_trim_start(value), &unescaped);
    value = writer_keep(&unescaped, &table->arena);
    if (property != STREAM_insertbefore && property != STREAM_insertafter && property != STREAM_label)
        return value;
    Writer decoded = writer_in(&table->arena);
    references_decode(value, REFERENCES_IN_TEXT, &decoded);
    return writer_keep(&decoded, &table->arena);
}

typedef enum { CONDITION_NONE = -1, CONDITION_FALSE, CONDITION_TRUE } Condition;

static Condition test_condition(Slice name, const Device *device) {
    enum { NARROW_BELOW = 600, WIDE_FROM = 1200 };
    static const char *const names = "narrow wide b&w monochrome delay_images";
    float width = (float)device->viewport.width / device->zoom;
    const bool holds[] = {width < NARROW_BELOW, width >= WIDE_FROM, device->screen == SCREEN_BLACK_AND_WHITE,
                          device->screen == SCREEN_GREY, device->delays_pictures};
    int index = slice_word_index(name, names);
    /* Element names are in upper case, so NARROW is an element. */
    return index >= 0 && slice_equal(name, slice_word_at(names, index)) ? (Condition)holds[index]
                                                                        : CONDITION_NONE;
}

static Slice cut_component(Slice *rest) {
    size_t length = 0;
    while (length < rest->length && rest->data[length] != '.' && rest->data[length] != '*')
        length++;
    Slice component = slice_head(*rest, length);
    *rest = slice_skip(*rest, length);
    return component;
}

/* Takes a run of bindings. True unless one of them is loose. */
static bool cut_tight_binding(Slice *rest) {
    bool tight = true;
    for (; rest->length && (rest->data[0] == '.' || rest->data[0] == '*'); *rest = slice_skip(*rest, 1))
        tight &= rest->data[0] == '.';
    return tight;
}

static bool add_part(RuleTable *table, SelectorPart part) {
    SelectorPart *added = POOL_ADD(&table->parts, SelectorPart);
    if (added)
        *added = part;
    return added;
}

/* The elements of a pattern become a selector with child and descendant joins. A loose binding before
 * the property reaches that element and all below it, which takes a second rule ending in "any". */
static void add_rules(RuleTable *table, Sheet *sheet, Slice elements, Rule rule) {
    Names *names = &table->tree->names;
    int count = 0;
    bool tight = rule.starts_tight = cut_tight_binding(&elements);
    for (; elements.length && count < LIMIT_SELECTOR_PARTS - 2; count++) {
        Slice name = cut_component(&elements);
        SelectorPart part = {.kind = slice_is(name, "?") ? PART_ANY : PART_TYPE_ANY_CASE,
                             .name = names_intern(names, name),
                             .join = !count  ? JOIN_START
                                     : tight ? JOIN_CHILD
                                             : JOIN_DESCENDANT};
        if (!add_part(table, part) ||
            (!count && tight && !add_part(table, (SelectorPart){.kind = PART_ROOT, .join = JOIN_SAME})))
            return;
        tight = cut_tight_binding(&elements);
    }
    rule.ends_tight = tight;
    if (!count && !add_part(table, (SelectorPart){.kind = tight && !rule.stream_id ? PART_ROOT : PART_ANY,
                                                  .options = 1}))
        return;
    rule.selector.last_part = table->parts.count - 1;
    rules_add(table, sheet, rule);
    if (!count || tight ||
        !add_part(table, (SelectorPart){.kind = PART_ANY, .join = JOIN_DESCENDANT, .options = 1}))
        return;
    rule.selector.last_part++;
    rules_add(table, sheet, rule);
}

#define WARN(at, ...) \
    diagnostics_report(table->diagnostics, SEVERITY_WARNING, &sheet->source, at, __VA_ARGS__)

static void parse_line(RuleTable *table, Sheet *sheet, Slice line) {
    Slice value = line, pattern = slice_trim(slice_cut(&value, ':')), name = property_of(pattern);
    int property = stream_property_find(name);
    if (slice_find_byte(line, ':') == line.length || !is_pattern(pattern)) {
        WARN(line.data, "expected a line such as \"*H1.size: 2\"");
        return;
    }
    if (property < 0) {
        if (!slice_is(name, "document"))
            WARN(name.data, "unknown property \"%.*s\"", SLICE_ARGUMENTS(name));
        return;
    }
    Declaration declaration = {.property = (PropertyId)property,
                               .value = parse_value(table, (StreamProperty)property, value)};
    if (declaration.value.length && !strchr("!$@", declaration.value.data[0]) &&
        !stream_value_is_legal((StreamProperty)property, declaration.value))
        WARN(slice_trim_start(value).data, "\"%.*s\" is not a value of %.*s",
             SLICE_ARGUMENTS(slice_head(declaration.value, 40)), SLICE_ARGUMENTS(name));

    Rule rule = {.is_stream = true, .first_declaration = table->declarations.count, .declaration_count = 1};
    Slice elements = slice_head(pattern, pattern.length - name.length), after_first = elements,
          first = cut_component(&after_first);
    Condition condition = test_condition(first, &table->device);
    if (condition == CONDITION_FALSE)
        return;
    if (condition == CONDITION_TRUE) {
        rule.is_conditional = true;
        elements = after_first;
        cut_tight_binding(&after_first);
        first = cut_component(&after_first);
    }
    if (slice_starts_with(first, "@")) {
        rule.stream_id = names_intern(&table->tree->names, slice_skip(first, 1));
        elements.length = 0;
    }
    table->stream_properties |= (uint64_t)1 << property;
    if (rules_add_declaration(table, declaration))
        add_rules(table, sheet, elements, rule);
}

void stream_sheet_parse(RuleTable *table, Sheet *sheet, Slice text) {
    table->has_stream_sheet = true;
    for (Slice line; (line = next_line(&text)).length;)
        parse_line(table, sheet, line);
}
