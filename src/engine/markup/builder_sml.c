/* SML is a small subset of XML, and a document that leaves it is refused, not repaired. */
#include "engine/markup/builder_internal.h"

#define FAIL(builder, at, ...) \
    (diagnostics_report((builder)->options.diagnostics, SEVERITY_ERROR, &(builder)->tree->source, at, \
                        __VA_ARGS__), \
     (builder)->failed = (builder)->lexer.stopped = true, false)

/* `text` follows an ampersand. */
static bool is_reference(Slice text) {
    Slice name = slice_head(text, slice_find_byte(slice_head(text, 10), ';'));
    if (name.length == text.length || text.data[name.length] != ';')
        return false;
    if (!slice_starts_with(name, "#"))
        return slice_word_index(name, "lt amp gt quot apos") >= 0 && name.data[0] >= 'a';
    bool hexadecimal = slice_starts_with(name, "#x");
    Slice digits = slice_skip(name, hexadecimal ? 2 : 1);
    for (size_t i = 0; i < digits.length; i++)
        if (hexadecimal ? ascii_hex_value(digits.data[i]) < 0 : !ascii_is_digit(digits.data[i]))
            return false;
    return digits.length;
}

static bool check_data(Builder *builder, const Token *token) {
    Slice text = token->text;
    if (builder->top == 0 && !slice_is_blank(text))
        return FAIL(builder, slice_trim_start(text).data, "text outside the root element");
    bool is_cdata_section = token->source.data != text.data;
    for (size_t i = 0; i < text.length && !is_cdata_section; i++) {
        if (text.data[i] == '<')
            return FAIL(builder, text.data + i, "\"<\" starts no tag here; write &lt; to show it");
        if (text.data[i] == '&' && !is_reference(slice_skip(text, i + 1)))
            return FAIL(builder, text.data + i,
                        "\"&\" starts no known reference here; write &amp; to show it");
    }
    return true;
}

static bool check_tag(Builder *builder, const Token *token) {
    Slice name = token->text, open = tree_name(builder->tree, builder_current(builder)->node);
    const char *at = token->source.data;
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_letter(name.data[i]))
            return FAIL(builder, name.data + i,
                        "the element name \"%.*s\" may hold only the letters A to Z and a to z",
                        SLICE_ARGUMENTS(name));
    if (token->parameter_count)
        return FAIL(builder, token->parameters[0].name.data,
                    "SML tags have no attributes; expected \">\" after \"%.*s\"", SLICE_ARGUMENTS(name));
    if (token->kind == TOKEN_START_TAG) {
        if (builder->top == 0 && tree_first_element(builder->tree, NODE_ROOT))
            return FAIL(builder, at,
                        "<%.*s> is a second root element; one element must enclose the whole document",
                        SLICE_ARGUMENTS(name));
        if (builder->top >= LIMIT_TREE_DEPTH)
            return FAIL(builder, at, "elements are nested more than %d deep", LIMIT_TREE_DEPTH);
        return true;
    }
    if (builder->top == 0)
        return FAIL(builder, at, "</%.*s> has no start tag", SLICE_ARGUMENTS(name));
    if (!slice_equal(name, open))
        return FAIL(builder, at, "expected </%.*s> but found </%.*s>", SLICE_ARGUMENTS(open),
                    SLICE_ARGUMENTS(name));
    return true;
}

bool sml_check_token(Builder *builder, const Token *token) {
    if (builder->failed)
        return false;
    switch (token->kind) {
    case TOKEN_DATA: return check_data(builder, token);
    case TOKEN_START_TAG:
    case TOKEN_END_TAG: return check_tag(builder, token);
    case TOKEN_ERROR:
    case TOKEN_LIMITATION: return FAIL(builder, token->source.data, "%.*s", SLICE_ARGUMENTS(token->text));
    default: return true;
    }
}

void sml_check_end_of_file(Builder *builder) {
    Tree *tree = builder->tree;
    NodeId open = builder_current(builder)->node;
    if (builder->top > 0)
        (void)FAIL(builder, tree_position(tree, open), "<%.*s> is never closed",
                   SLICE_ARGUMENTS(tree_name(tree, open)));
    else if (!tree_first_element(tree, NODE_ROOT))
        (void)FAIL(builder, tree->source.text.data, "the document has no root element");
}
