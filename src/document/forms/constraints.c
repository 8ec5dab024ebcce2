#include "document/forms/constraints.h"

#include "base/library.h"
#include "base/utf8.h"
#include "document/forms/values.h"
#include "engine/style/states.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <math.h>
#include <pcre2.h>

/* clang-format off */
#define FUNCTIONS(X) \
    X(pcre2_compile_8) X(pcre2_match_data_create_8) X(pcre2_match_8) X(pcre2_match_data_free_8) X(pcre2_code_free_8)
/* clang-format on */

#define EMAIL \
    "[\\w.!#$%&'*+/=?^`{|}~-]+@[a-zA-Z0-9]([a-zA-Z0-9-]*[a-zA-Z0-9])?(\\.[a-zA-Z0-9]([a-zA-Z0-9-]*[a-zA-Z0-9])?)*"

/* A pattern that cannot be read asks for nothing. */
static bool matches(Slice pattern, Slice text) {
    static struct { FUNCTIONS(LIBRARY_POINTER) } api;
    char buffer[4096];
    Writer whole = writer_over(buffer, sizeof buffer);
    writer_put_string(&whole, "(*LIMIT_MATCH=200000)\\A(?:");
    writer_put(&whole, pattern);
    writer_put_string(&whole, ")\\z");
    if (!api.pcre2_match_8 && !library_open("libpcre2-8.so.0", FUNCTIONS(LIBRARY_NAME), &api))
        return true;
    int error;
    PCRE2_SIZE place;
    pcre2_code *code = api.pcre2_compile_8((PCRE2_SPTR)buffer, whole.length, PCRE2_UTF | PCRE2_ALT_BSUX,
                                           &error, &place, NULL);
    pcre2_match_data *data = code ? api.pcre2_match_data_create_8(1, NULL) : NULL;
    bool fails = data && api.pcre2_match_8(code, (PCRE2_SPTR)text.data, text.length, 0, 0, data, NULL) ==
                             PCRE2_ERROR_NOMATCH;
    api.pcre2_match_data_free_8(data);
    api.pcre2_code_free_8(code);
    return !fails;
}

static int length_of_text(Slice text) {
    int length = 0;
    while (text.length)
        length += utf8_cut(&text) > 0xFFFF ? 2 : 1;
    return length;
}

int constraints_room(const Marks *marks, const Field *field) {
    double most = values_number(marks->tree, field->node, "maxlength", -1);
    if (most < 0 || field_type(marks->tree, field->node) == FIELD_NUMBER)
        return INT32_MAX;
    return (int)fmin(most, LIMIT_FIELD_BYTES) - length_of_text(field_text(field));
}

static bool refuse(Writer *why, const char *message, Slice detail) {
    Slice rest = slice_of(message);
    writer_put(why, slice_cut(&rest, '%'));
    writer_put(why, slice_head(detail, rest.length ? utf8_valid_length(slice_head(detail, 150)) : 0));
    writer_put_byte(why, '.');
    return false;
}

static bool has_choice(const Marks *marks, NodeId control, FieldType type) {
    const Tree *tree = marks->tree;
    NodeId form = control_form(tree, control);
    Slice name = tree_attribute(tree, control, NAME_name);
    for (NodeId id = 0; type == FIELD_RADIO && form && (id = control_next(tree, form, id));)
        if (slice_equal(tree_attribute(tree, id, NAME_name), name) && state_is_checked(marks, id))
            return true;
    for (NodeId id = control; id; id = tree_following(tree, id, control)) {
        char first;
        Writer value = writer_over(&first, 1);
        if (tree_html_tag(tree, id) == NAME_option)
            control_write_option(tree, id, false, &value);
        if ((id == control || value.length) && state_is_checked(marks, id))
            return true;
    }
    return false;
}

static bool check_number(const Tree *tree, NodeId control, Slice text, Writer *why) {
    double number, step = values_number(tree, control, "step", 1);
    if (!values_read_number(text, &number))
        return refuse(why, N_("Please enter a number"), SLICE(""));
    if (number < values_number(tree, control, "min", -INFINITY))
        return refuse(why, N_("Please enter no less than %s"), field_attribute(tree, control, "min"));
    if (number > values_number(tree, control, "max", INFINITY))
        return refuse(why, N_("Please enter no more than %s"), field_attribute(tree, control, "max"));
    double steps = (number - values_number(tree, control, "min", values_number(tree, control, "value", 0))) /
                   (step > 0 ? step : 1);
    if (slice_is(field_attribute(tree, control, "step"), "any") || fabs(steps - round(steps)) < 1e-7)
        return true;
    return step == 1 ? refuse(why, N_("Please enter a whole number"), SLICE(""))
                     : refuse(why, N_("Please enter a number in steps of %s"),
                              field_attribute(tree, control, "step"));
}

/* They are written so that they sort as text. */
static bool check_moment(const Tree *tree, NodeId control, Slice text, Writer *why) {
    Slice least = field_attribute(tree, control, "min"), most = field_attribute(tree, control, "max");
    if (least.length >= text.length && memcmp(text.data, least.data, text.length) < 0)
        return refuse(why, N_("Please choose no earlier than %s"), least);
    if (most.length >= text.length && memcmp(text.data, most.data, text.length) > 0)
        return refuse(why, N_("Please choose no later than %s"), most);
    return true;
}

static bool check_words(const Marks *marks, NodeId control, FieldType type, Slice text, Writer *why) {
    const Tree *tree = marks->tree;
    const Field *field = fields_find(marks->fields, control);
    Slice pattern = field_attribute(tree, control, "pattern"),
          title = tree_attribute(tree, control, NAME_title);
    Slice emails =
        field_attribute(tree, control, "multiple").data ? SLICE(EMAIL "( *, *" EMAIL ")*") : SLICE(EMAIL);
    if (type == FIELD_EMAIL && !matches(emails, text))
        return refuse(why, N_("Please enter an e-mail address, such as name@example.org"), SLICE(""));
    if (type == FIELD_URL && !matches(SLICE("[a-zA-Z][a-zA-Z0-9+.-]*:\\S+"), text))
        return refuse(why, N_("Please enter an address, such as https://example.org"), SLICE(""));
    if (type != FIELD_AREA && pattern.data && !matches(pattern, text))
        return refuse(
            why, title.length ? N_("Please use this form: %s") : N_("Please use the form that is asked for"),
            title);
    if (field && field->is_edited && length_of_text(text) < values_number(tree, control, "minlength", 0))
        return refuse(why, N_("Please enter more characters, at least %s"),
                      field_attribute(tree, control, "minlength"));
    if (field && field->is_edited && constraints_room(marks, field) < 0)
        return refuse(why, N_("Please enter fewer characters, at most %s"),
                      field_attribute(tree, control, "maxlength"));
    return true;
}

bool constraints_check(const Marks *marks, NodeId control, Writer *why) {
    const Tree *tree = marks->tree;
    FieldType type = field_type(tree, control);
    bool is_required = tree_attribute(tree, control, NAME_required).data;
    if (state_is_disabled(tree, control) || field_attribute(tree, control, "readonly").data)
        return true;
    if (type >= FIELD_CHECKBOX && type <= FIELD_SELECT && is_required && !has_choice(marks, control, type))
        return refuse(why,
                      type == FIELD_CHECKBOX ? N_("Please tick this box") : N_("Please choose one of these"),
                      SLICE(""));
    if (type > FIELD_TIME)
        return true;
    char buffer[LIMIT_FIELD_BYTES];
    Writer value = writer_over(buffer, sizeof buffer);
    values_write(marks, control, &value);
    Slice text = writer_text(&value);
    if (!text.length)
        return !is_required || refuse(why, N_("Please fill in this field"), SLICE(""));
    if (type == FIELD_NUMBER)
        return check_number(tree, control, text, why);
    return type > FIELD_AREA ? check_moment(tree, control, text, why)
                             : check_words(marks, control, type, text, why);
}
