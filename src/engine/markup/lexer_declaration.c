/* The lexer after "<!".
 *
 *   comment declaration: "<!" (comment space*)* ">"
 *   markup declaration:  "<!" name (name | number | literal | comment)* ">"
 *   comment:             "--" anything "--"
 */
#include "engine/markup/lexer_internal.h"

static bool lex_sgml_comment(Lexer *lexer) {
    const char *start = lexer->at;
    lexer->at += 2;
    Slice inside = lexer_take(lexer, slice_find(lexer_rest(lexer), SLICE("--")));
    if (!lexer_take(lexer, 2).length)
        return false;
    lexer->auxiliary(
        lexer->context,
        &(Token){.kind = TOKEN_COMMENT, .source = slice_between(start, lexer->at), .text = inside});
    return true;
}

static void skip_subset(Lexer *lexer, Slice close) {
    Slice skipped = lexer_take(lexer, slice_find(lexer_rest(lexer), close));
    lexer_report(lexer, TOKEN_LIMITATION, "declaration subset: skipping", skipped);
    lexer_take(lexer, close.length);
}

static void lex_sgml_parameter(Lexer *lexer) {
    const char *start = lexer->at;
    Parameter parameter = {.kind = ascii_is_letter(*start) ? VALUE_NAME : VALUE_NUMBER};
    if (*start == '"' || *start == '\'') {
        parameter.kind = VALUE_LITERAL;
        if (lexer_take_literal(lexer, &parameter.value))
            lexer_add_parameter(lexer, parameter);
    } else if (ascii_is_alphanumeric(*start)) {
        parameter.value = lexer_take_sgml_name(lexer);
        lexer_add_parameter(lexer, parameter);
    } else if (*start == '[') {
        lexer_report(lexer, TOKEN_LIMITATION, "declaration subset not supported", lexer_take(lexer, 1));
        skip_subset(lexer, SLICE("]"));
    } else if (*start == '%') {
        lexer->at++;
        lexer_take_sgml_name(lexer);
        lexer->at += lexer_peek(lexer, 0) == ';';
        lexer_report(lexer, TOKEN_LIMITATION, "parameter entities not supported",
                     slice_between(start, lexer->at));
    } else {
        do
            lexer->at++;
        while ((lexer_peek(lexer, 0) & 0xC0) == 0x80);
        lexer_report(lexer, TOKEN_ERROR, "bad character in markup declaration",
                     slice_between(start, lexer->at));
    }
}

static void lex_sgml_declaration(Lexer *lexer) {
    const char *start = lexer->at;
    if (lexer_peek(lexer, 2) == '[') {
        lexer_report(lexer, TOKEN_LIMITATION, "marked sections not supported", lexer_take(lexer, 3));
        skip_subset(lexer, SLICE("]]>"));
        return;
    }
    lexer->at += 2;
    Token token = {.kind = TOKEN_DECLARATION};
    if (ascii_is_letter(*lexer->at))
        token.text = lexer_take_sgml_name(lexer);
    /* The paper assumes that no short references are used, so there is no map to name. */
    if (slice_is(token.text, "usemap"))
        lexer_report(lexer, TOKEN_ERROR, "no short reference map can be used",
                     slice_between(start, lexer->at));

    for (lexer_skip_spaces(lexer); lexer->at < lexer->end && *lexer->at != '>'; lexer_skip_spaces(lexer)) {
        if (slice_starts_with(lexer_rest(lexer), "--")) {
            if (!lex_sgml_comment(lexer))
                break;
        } else if (token.text.length) {
            lex_sgml_parameter(lexer);
        } else {
            lexer_report(lexer, TOKEN_ERROR, "bad character in comment declaration",
                         lexer_take(lexer, slice_find_byte(lexer_rest(lexer), '>')));
        }
    }
    bool closed = lexer_take(lexer, 1).length;
    lexer_finish_token(lexer, &token, start);
    if (!closed)
        lexer_report(lexer, TOKEN_ERROR, "declaration is never closed", token.source);
    else if (token.text.length)
        lexer->auxiliary(lexer->context, &token);
}

static void emit(Lexer *lexer, TokenKind kind, const char *start, Slice text) {
    Token token = {.kind = kind, .source = slice_between(start, lexer->at), .text = text};
    (kind == TOKEN_DATA ? lexer->primary : lexer->auxiliary)(lexer->context, &token);
}

void lex_bogus_comment(Lexer *lexer, const char *inside) {
    const char *start = lexer->at;
    lexer->at = inside;
    Slice text = lexer_take(lexer, slice_find_byte(lexer_rest(lexer), '>'));
    lexer_take(lexer, 1);
    if (lexer->dialect == DIALECT_XML)
        lexer_report(lexer, TOKEN_ERROR, "malformed markup", slice_between(start, lexer->at));
    emit(lexer, TOKEN_COMMENT, start, text);
}

/* A browser's comment ends at the first "-->" or "--!>", and "<!-->" is a whole one (HTML, 13.2.5.43 to 52).
 */
static void lex_loose_comment(Lexer *lexer) {
    const char *start = lexer->at, *inside = start + 4;
    for (lexer->at = inside;
         lexer_take(lexer, slice_find_byte(lexer_rest(lexer), '>')), lexer->at < lexer->end;) {
        Slice text = slice_between(inside, lexer->at++);
        size_t closer = slice_ends_with(text, "--")    ? 2
                        : slice_ends_with(text, "--!") ? 3
                        : slice_is(text, "-")          ? 1
                                                       : 0;
        if (closer || !text.length) {
            emit(lexer, TOKEN_COMMENT, start, slice_head(text, text.length - closer));
            return;
        }
    }
    Slice text = slice_between(inside, lexer->end);
    text.length -= slice_ends_with(text, "--!")  ? 3
                   : slice_ends_with(text, "--") ? 2
                                                 : slice_ends_with(text, "-");
    lexer_report(lexer, TOKEN_ERROR, "comment is never closed", slice_between(start, lexer->end));
    emit(lexer, TOKEN_COMMENT, start, text);
}

static void lex_loose_doctype(Lexer *lexer) {
    const char *start = lexer->at;
    lexer->at += strlen("<!doctype");
    Slice rest = lexer_rest(lexer), text = slice_head(rest, slice_find_byte(rest, '>'));
    size_t subset = slice_find_byte(text, '[');
    /* Browsers end an HTML doctype at the first ">"; other vocabularies may have a subset to pass over. */
    if (subset < text.length && lexer->allows_cdata_sections) {
        text.length = subset;
        lexer_take(lexer, subset + slice_find_byte(slice_skip(rest, subset), ']'));
    }
    lexer_take(lexer, slice_find_byte(lexer_rest(lexer), '>') + 1);
    emit(lexer, TOKEN_DECLARATION, start, text);
}

static void lex_cdata_section(Lexer *lexer) {
    const char *start = lexer->at;
    lexer->at += strlen("<![CDATA[");
    Slice text = lexer_take(lexer, slice_find(lexer_rest(lexer), SLICE("]]>")));
    if (!lexer_take(lexer, 3).length)
        lexer_report(lexer, TOKEN_ERROR, "CDATA section is never closed", slice_between(start, lexer->at));
    if (text.length)
        emit(lexer, TOKEN_DATA, start, text);
}

void lex_declaration(Lexer *lexer) {
    Slice rest = lexer_rest(lexer);
    if (lexer->dialect == DIALECT_SGML)
        lex_sgml_declaration(lexer);
    else if (slice_starts_with(rest, "<!--"))
        lex_loose_comment(lexer);
    else if (slice_starts_with(rest, "<!doctype"))
        lex_loose_doctype(lexer);
    else if (lexer->allows_cdata_sections && slice_starts_with(rest, "<![CDATA["))
        lex_cdata_section(lexer);
    else
        lex_bogus_comment(lexer, lexer->at + 2);
}
