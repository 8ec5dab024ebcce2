/* Generated content, counters, quotes and list types. */
#include "engine/style/values/value_parts.h"

PRINTER(print_text) {
    if (!value_print_unset(field, property, out))
        writer_put(out, names_text(names, *(const Name *)field));
}

/* arguments: name ("," string)? ("," type)? */
static bool is_counter(Slice inside, bool has_separator) {
    if (css_next(&inside).kind != CSS_IDENT ||
        (has_separator && (!css_take_delimiter(&inside, ',') || css_next(&inside).kind != CSS_STRING)))
        return false;
    return (!css_take_delimiter(&inside, ',') || css_next(&inside).kind == CSS_IDENT) &&
           css_is_finished(inside);
}

/* Kept as written, because what it gives depends on the element's place in the document. What follows a
 * slash is for screen readers. */
PARSER(parse_content) {
    Slice whole = slice_trim(css_take_until(rest, "/")), left = whole;
    *rest = slice_skip(*rest, rest->length);
    *(Reference *)field = (Reference){0};
    if (css_take_keyword_of(&left, "normal none") >= 0)
        return css_is_finished(left);
    do {
        if (css_take_keyword_of(&left, "open-quote close-quote no-open-quote no-close-quote") >= 0)
            continue;
        CssToken token = css_next(&left);
        int function =
            token.kind == CSS_FUNCTION ? slice_word_index(token.text, "attr counter counters") : -1;
        Slice inside = function < 0 ? SLICE("") : css_take_block(&left, ')');
        if (function < 0 ? token.kind != CSS_STRING && token.kind != CSS_URL
                         : function && !is_counter(inside, function == 2))
            return false;
    } while (!css_is_finished(left));
    *(Reference *)field = (Reference){names_intern(context->names, whole), context->base};
    return true;
}

const ValueType value_content = {sizeof(Reference), parse_content, print_text};

/* quotes: "auto" | "none" | (string string)+, kept as written */
PARSER(parse_quotes) {
    Slice whole = slice_trim(*rest);
    int keyword = css_take_keyword_of(rest, "auto none"), strings = 0;
    for (; keyword < 0 && css_peek(*rest).kind == CSS_STRING; strings++)
        css_next(rest);
    *(Name *)field = keyword ? names_intern(context->names, whole) : NAME_NONE;
    return keyword >= 0 || (strings && strings % 2 == 0);
}

const ValueType value_quotes = {sizeof(Name), parse_quotes, print_text};

/* Anything, kept as written. */
PARSER(parse_text) {
    *(Name *)field = slice_is(slice_trim(*rest), property->initial)
                         ? NAME_NONE
                         : names_intern(context->names, slice_trim(*rest));
    *rest = slice_skip(*rest, rest->length);
    return true;
}

const ValueType value_text = {sizeof(Name), parse_text, print_text};

/* changes: "none" | (name integer?)+. The property's keyword is the number that goes without saying. */
PARSER(parse_counters) {
    Writer list = writer_in(context->scratch);
    for (bool goes_on = !css_take_keyword(rest, "none"); goes_on; goes_on = !css_is_finished(*rest)) {
        CssToken name = css_next(rest);
        char buffer[CSS_NAME_CAPACITY];
        if (name.kind != CSS_IDENT || slice_word_index(name.text, "none inherit initial unset") >= 0)
            return false;
        CounterChange change = {names_intern(context->names, css_name(&name, buffer)),
                                property->keywords[0] - '0'};
        value_take(rest, &value_integer, &(Property){.flags = ALLOWS_NEGATIVE}, context, &change.value);
        writer_put(&list, (Slice){(const char *)&change, sizeof change});
    }
    *(Name *)field = names_intern(context->names, writer_text(&list));
    return true;
}

PRINTER(print_counters) {
    value_print_unset(field, property, out);
    for (size_t i = 0; i < PACKED_COUNT(names, *(const Name *)field, CounterChange); i++) {
        CounterChange change = PACKED_AT(names, *(const Name *)field, CounterChange, i);
        writer_format(out, "%s%.*s %d", i ? " " : "",
                      SLICE_ARGUMENTS(slice_head(names_text(names, change.name), 100)), change.value);
    }
}

const ValueType value_counters = {sizeof(Name), parse_counters, print_counters};

PARSER(parse_list_type) {
    ListType *type = field;
    int keyword = css_take_keyword_of(rest, LIST_TYPE_WORDS);
    *type = (ListType){keyword < 0 ? LIST_TEXT : (uint32_t)keyword, NAME_NONE};
    return keyword >= 0 || value_string.parse(rest, property, context, &type->text);
}

PRINTER(print_list_type) {
    const ListType *type = field;
    if (type->kind == LIST_TEXT)
        css_write_string(names_text(names, type->text), out);
    else
        writer_put(out, slice_word_at(LIST_TYPE_WORDS, (int)type->kind));
}

const ValueType value_list_type = {sizeof(ListType), parse_list_type, print_list_type};
