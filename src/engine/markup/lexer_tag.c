/* The lexer inside a tag.
 *
 *   tag:       "<" name attribute* ">" | "</" name ">"
 *   attribute: (name "=")? value
 *   value:     name token | literal
 */
#include "engine/markup/lexer_internal.h"

static bool at_quote(const Lexer *lexer) {
    return lexer_peek(lexer, 0) == '"' || lexer_peek(lexer, 0) == '\'';
}

/* Takes "=" and the space around it, if it is next. */
static bool take_equals(Lexer *lexer) {
    lexer_skip_spaces(lexer);
    if (lexer_peek(lexer, 0) != '=')
        return false;
    lexer->at++;
    lexer_skip_spaces(lexer);
    return true;
}

static Slice take_unquoted_value(Lexer *lexer) {
    const char *start = lexer->at;
    while (lexer->at < lexer->end && !ascii_is_space(*lexer->at) && *lexer->at != '>')
        lexer->at++;
    return slice_between(start, lexer->at);
}

static void lex_sgml_attribute(Lexer *lexer) {
    Parameter attribute = {.name = lexer_take_sgml_name(lexer), .kind = VALUE_NAME_TOKEN};
    if (!take_equals(lexer)) {
        attribute = (Parameter){.value = attribute.name, .kind = VALUE_NAME_TOKEN};
    } else if (at_quote(lexer)) {
        attribute.kind = VALUE_LITERAL;
        if (!lexer_take_literal(lexer, &attribute.value))
            return;
    } else {
        attribute.value = lexer_take_sgml_name(lexer);
        if (lexer_peek(lexer, 0) != '<' && take_unquoted_value(lexer).length) {
            attribute.value = slice_between(attribute.value.data, lexer->at);
            lexer_report(lexer, TOKEN_ERROR, "attribute value needs quotes", attribute.value);
        } else if (!attribute.value.length) {
            lexer_report(lexer, TOKEN_ERROR, "attribute value expected", slice_head(lexer_rest(lexer), 1));
            return;
        }
    }
    lexer_add_parameter(lexer, attribute);
}

/* Returns false when the input ends inside the tag. */
static bool lex_sgml_tag(Lexer *lexer, Token *tag) {
    tag->text = lexer_take_sgml_name(lexer);
    bool start_tag = tag->kind == TOKEN_START_TAG;
    for (lexer_skip_spaces(lexer); lexer->at < lexer->end; lexer_skip_spaces(lexer)) {
        char next = *lexer->at;
        const char *start = lexer->at;
        Slice literal;
        if (next == '>') {
            lexer->at++;
            return true;
        }
        if (next == '<') {
            lexer_report(lexer, TOKEN_LIMITATION, "unclosed tags not supported", (Slice){start, 1});
            return true;
        }
        if (start_tag && next == '/' && lexer_peek(lexer, 1) != '>') {
            lexer_report(lexer, TOKEN_LIMITATION, "NET tags not supported", lexer_take(lexer, 1));
            return true;
        }
        if (start_tag && ascii_is_letter(next)) {
            lex_sgml_attribute(lexer);
        } else if (at_quote(lexer)) {
            lexer_take_literal(lexer, &literal);
            lexer_report(lexer, TOKEN_ERROR, "literal without an attribute name",
                         slice_between(start, lexer->at));
        } else {
            if (!lexer_take_sgml_name(lexer).length)
                do
                    lexer->at++;
                while ((lexer_peek(lexer, 0) & 0xC0) == 0x80);
            lexer_report(lexer, TOKEN_ERROR, "bad character in tag", slice_between(start, lexer->at));
        }
    }
    return false;
}

/* Browsers take any character into a name but these. The first is taken whatever it is. */
static Slice take_loose_name(Lexer *lexer, char also_ends) {
    const char *start = lexer->at, *at = start + 1;
    while (at < lexer->end &&
           (*at > '>' || !(ascii_is_space(*at) || *at == '/' || *at == '>' || *at == also_ends)))
        at++;
    lexer->at = at;
    return slice_between(start, at);
}

/* HTML, 13.2.5.8 and 13.2.5.32 to 40. */
static bool lex_loose_tag(Lexer *lexer, Token *tag) {
    tag->text = take_loose_name(lexer, '>');
    for (lexer_skip_spaces(lexer); lexer->at < lexer->end; lexer_skip_spaces(lexer)) {
        if (*lexer->at == '>') {
            lexer->at++;
            return true;
        }
        if (*lexer->at == '/') {
            lexer->at++;
            tag->self_closing = lexer_peek(lexer, 0) == '>';
            continue;
        }
        Parameter attribute = {take_loose_name(lexer, '='), SLICE(""), VALUE_ABSENT};
        if (take_equals(lexer)) {
            attribute.kind = at_quote(lexer) ? VALUE_LITERAL : VALUE_NAME_TOKEN;
            if (attribute.kind == VALUE_LITERAL)
                lexer_take_literal(lexer, &attribute.value);
            else
                attribute.value = take_unquoted_value(lexer);
        }
        lexer_add_parameter(lexer, attribute);
    }
    return false;
}

void lex_tag(Lexer *lexer, TokenKind kind) {
    const char *start = lexer->at;
    lexer->at += kind == TOKEN_START_TAG ? 1 : 2;
    Token tag = {.kind = kind};
    bool closed = lexer->dialect == DIALECT_SGML ? lex_sgml_tag(lexer, &tag) : lex_loose_tag(lexer, &tag);
    lexer_finish_token(lexer, &tag, start);
    if (closed)
        lexer->primary(lexer->context, &tag);
    else
        lexer_report(lexer, TOKEN_ERROR, "tag is never closed", tag.source);
}
