#include "engine/style/variables.h"
#include "engine/style/values/color.h"

typedef struct {
    const VariableScope *scope;
    Writer *out;
    int uses_left;                       /* ends values that double at each step */
    Name chain[LIMIT_SHEET_NESTING + 1]; /* those whose values are being read, by depth */
    int cycle_from;                      /* the depth from which on they refer to themselves */
} Substitution;

static bool substitute(Substitution *substitution, Slice value, int depth);

Slice variables_find(const Pool *variables, uint32_t list, Name name) {
    while (list && POOL_AT(variables, Variable, list)->name != name)
        list = POOL_AT(variables, Variable, list)->next;
    return POOL_AT(variables, Variable, list)->value;
}

static uint64_t registration_key(Name name) {
    return hash_pair('P', name);
}

void variables_register(RuleTable *table, Name name, Slice block) {
    Declaration registration = {0};
    bool is_length = false;
    for (; !css_is_finished(block); css_next(&block)) {
        Slice value = css_take_until(&block, ";");
        int descriptor = css_take_keyword_of(&value, "initial-value inherits syntax");
        if (descriptor == 0 && css_take_delimiter(&value, ':'))
            registration.value = slice_trim(value);
        if (descriptor == 1 && css_take_delimiter(&value, ':'))
            registration.important = css_take_keyword(&value, "true");
        if (descriptor == 2 && css_take_delimiter(&value, ':'))
            is_length = slice_starts_with(css_peek(value).text, "<length");
    }
    /* calc() takes no bare zero for a length. */
    if (is_length && slice_is(registration.value, "0"))
        registration.value = SLICE("0px");
    if (rules_add_declaration(table, registration))
        map_put(&table->buckets, registration_key(name), table->declarations.count);
}

const Declaration *variables_registration(const RuleTable *table, Name name) {
    uint32_t found = map_get(&table->buckets, registration_key(name));
    return found ? POOL_AT(&table->declarations, Declaration, found - 1) : NULL;
}

static Slice value_in_force(const VariableScope *scope, Name name) {
    const Declaration *registration = variables_registration(scope->rules, name);
    uint32_t end = registration && !registration->important ? scope->parents : 0, list = scope->list;
    while (list && list != end && POOL_AT(scope->variables, Variable, list)->name != name)
        list = POOL_AT(scope->variables, Variable, list)->next;
    Slice value = list == end ? (Slice){0} : POOL_AT(scope->variables, Variable, list)->value;
    return !value.data && registration ? registration->value : value;
}

/* arguments: name ("," fallback)? */
static bool substitute_one(Substitution *substitution, Slice arguments, int depth) {
    if (depth == LIMIT_SHEET_NESTING || --substitution->uses_left < 0)
        return false;
    char buffer[CSS_NAME_CAPACITY];
    CssToken name = css_next(&arguments);
    Name known = names_find(&substitution->scope->rules->tree->names,
                            name.has_escapes ? css_name(&name, buffer) : name.text);
    for (int i = 0; known && i <= depth; i++) {
        if (substitution->chain[i] != known)
            continue;
        substitution->cycle_from = i;
        return false;
    }
    substitution->chain[depth + 1] = known;
    Slice value = value_in_force(substitution->scope, known);
    size_t length = substitution->out->length;
    if (value.data && substitute(substitution, value, depth + 1))
        return true;
    substitution->out->length = length;
    if (substitution->cycle_from <= depth)
        return false;
    substitution->cycle_from = INT32_MAX;
    substitution->chain[depth + 1] = NAME_NONE;
    return css_take_delimiter(&arguments, ',') && substitute(substitution, arguments, depth + 1);
}

/* Without one, attr() is a string, which only `content` takes. */
static bool has_type(Slice arguments) {
    css_next(&arguments);
    CssToken type = css_next(&arguments);
    return type.kind == CSS_FUNCTION || type.kind == CSS_IDENT || type.delimiter == '%';
}

static bool is_of_type(Slice text, CssToken type, Slice syntax) {
    CssToken first = css_peek(text);
    bool is_one = css_take_component(&(Slice){text.data, text.length}).length >= text.length;
    if (type.kind != CSS_FUNCTION)
        return is_one && first.kind == CSS_NUMBER;
    if (slice_is(syntax, "<color>"))
        return color_parse_css(&text, 0, &(Color){0}) && css_is_finished(text);
    return is_one && first.kind >= CSS_NUMBER && first.kind <= CSS_DIMENSION;
}

/* arguments: name ("type(" syntax ")" | unit) ("," fallback)? */
static bool substitute_attribute(Substitution *substitution, Slice arguments, int depth) {
    const Tree *tree = substitution->scope->rules->tree;
    Name name = names_find(&tree->names, css_next(&arguments).text);
    Slice text = name ? slice_trim(tree_attribute(tree, substitution->scope->element, name)) : SLICE("");
    CssToken type = css_next(&arguments);
    Slice syntax = type.kind == CSS_FUNCTION ? slice_trim(css_take_block(&arguments, ')')) : SLICE("");
    if (!is_of_type(text, type, syntax))
        return depth < LIMIT_SHEET_NESTING && css_take_delimiter(&arguments, ',') &&
               substitute(substitution, arguments, depth + 1);
    writer_put(substitution->out, text);
    if (type.kind != CSS_FUNCTION && !css_name_is(&type, "number"))
        writer_put(substitution->out, type.source);
    return true;
}

/* arguments: name ("," fallback)?. No screen here has a notch, or a keyboard that lies over the page. */
static bool substitute_environment(Substitution *substitution, Slice arguments, int depth) {
    Slice name = css_next(&arguments).text;
    if (slice_starts_with(name, "safe-area-") || slice_starts_with(name, "keyboard-inset-")) {
        writer_put_string(substitution->out, "0px");
        return true;
    }
    css_take_until(&arguments, ",");
    return depth < LIMIT_SHEET_NESTING && css_take_delimiter(&arguments, ',') &&
           substitute(substitution, arguments, depth + 1);
}

typedef bool Substituter(Substitution *substitution, Slice arguments, int depth);

/* NULL for a token that stays. */
static Substituter *substituter_of(const CssToken *token, Slice rest) {
    if (token->kind != CSS_FUNCTION)
        return NULL;
    if (css_name_is(token, "attr"))
        return has_type(rest) ? substitute_attribute : NULL;
    return css_name_is(token, "var")   ? substitute_one
           : css_name_is(token, "env") ? substitute_environment
                                       : NULL;
}

static bool substitute(Substitution *substitution, Slice value, int depth) {
    for (CssToken token;
         (token = css_next_or_space(&value)).kind != CSS_END && !substitution->out->overflowed;) {
        Substituter *substituter = substituter_of(&token, value);
        if (!substituter)
            writer_put(substitution->out, token.source);
        else if (substituter(substitution, css_take_block(&value, ')'), depth))
            writer_put_byte(substitution->out, ' ');
        else
            return false;
    }
    return !substitution->out->overflowed;
}

bool variables_substitute(const VariableScope *scope, Slice value, Writer *out) {
    return substitute(&(Substitution){scope, out, 1000, {scope->own}, INT32_MAX}, value, 0);
}

bool variables_may_stand(Slice value) {
    int depth = 0;
    for (CssToken token; (token = css_next(&value)).kind != CSS_END;) {
        if (token.kind == CSS_FUNCTION && css_name_is(&token, "var")) {
            Slice after = value, inside = css_take_block(&after, ')');
            bool has_name = css_peek(inside).text.length > strlen("--");
            css_take_until(&inside, ";!");
            if (!has_name || !css_is_finished(inside))
                return false;
        }
        depth += token.kind == CSS_FUNCTION || (token.delimiter && strchr("([{", token.delimiter));
        depth -= token.delimiter && strchr(")]}", token.delimiter);
        if (token.kind == CSS_BAD || depth < 0 || depth > 4 * LIMIT_SHEET_NESTING)
            return false;
    }
    return true;
}
