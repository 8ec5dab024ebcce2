/* The lexer between tags: data, references, processing instructions and raw text. */
#include "base/scan.h"
#include "base/utf8.h"
#include "engine/markup/lexer_internal.h"

void lexer_report(Lexer *lexer, TokenKind kind, const char *message, Slice data) {
    lexer->problem(lexer->context, &(Token){.kind = kind, .source = data, .text = slice_of(message)});
}

Slice lexer_take_sgml_name(Lexer *lexer) {
    const char *start = lexer->at;
    while (sgml_is_name_character(lexer_peek(lexer, 0)))
        lexer->at++;
    return slice_between(start, lexer->at);
}

bool lexer_take_literal(Lexer *lexer, Slice *inside) {
    const char *close = scan_either(lexer->at + 1, lexer->end, *lexer->at, *lexer->at);
    *inside = slice_between(lexer->at + 1, close);
    lexer->at = close + (close < lexer->end);
    return close < lexer->end;
}

void lexer_add_parameter(Lexer *lexer, Parameter parameter) {
    Parameter *added = POOL_ADD(&lexer->parameters, Parameter);
    if (added)
        *added = parameter;
}

void lexer_finish_token(Lexer *lexer, Token *token, const char *start) {
    token->source = slice_between(start, lexer->at);
    token->parameters = POOL_AT(&lexer->parameters, Parameter, 0);
    token->parameter_count = lexer->parameters.count;
    pool_truncate(&lexer->parameters, 0);
}

static void emit_data(Lexer *lexer, const char *end, bool has_references) {
    Slice data = slice_between(lexer->at, end);
    lexer->at = end;
    if (data.length)
        lexer->primary(
            lexer->context,
            &(Token){.kind = TOKEN_DATA, .source = data, .text = data, .has_references = has_references});
}

/* reference: "&" name ";"? | "&#" number ";"? */
static void lex_reference(Lexer *lexer) {
    const char *start = lexer->at++;
    bool numeric = *lexer->at == '#';
    lexer->at += numeric;
    Token token = {.kind = numeric ? TOKEN_CHARACTER : TOKEN_ENTITY_REFERENCE,
                   .text = lexer_take_sgml_name(lexer)};
    lexer->at += lexer_peek(lexer, 0) == ';';
    token.source = slice_between(start, lexer->at);

    size_t digits = 0;
    while (digits < token.text.length && ascii_is_digit(token.text.data[digits]))
        digits++;
    int number;
    if (!numeric)
        lexer->auxiliary(lexer->context, &token);
    else if (!digits)
        lexer_report(lexer, TOKEN_LIMITATION, "named character references not supported", token.source);
    else if (digits < token.text.length)
        lexer_report(lexer, TOKEN_ERROR, "bad character in character reference", token.source);
    else if (!slice_to_integer(token.text, 0, LAST_CODE_POINT, &number))
        lexer_report(lexer, TOKEN_ERROR, "character number out of range", token.source);
    else {
        token.character = (uint32_t)number;
        lexer->primary(lexer->context, &token);
    }
}

/* processing instruction: "<?" anything ">", which XML ends with "?>" */
static void lex_instruction(Lexer *lexer) {
    const char *start = lexer->at;
    lexer->at += 2;
    Slice rest = lexer_rest(lexer);
    size_t length =
        lexer->dialect == DIALECT_XML ? slice_find(rest, SLICE("?>")) + 1 : slice_find_byte(rest, '>');
    Token token = {.kind = TOKEN_INSTRUCTION, .text = lexer_take(lexer, length)};
    bool closed = lexer_take(lexer, 1).length;
    lexer_finish_token(lexer, &token, start);
    if (!closed)
        lexer_report(lexer, TOKEN_ERROR, "processing instruction is never closed", token.source);
    if (closed || lexer->dialect != DIALECT_SGML)
        lexer->auxiliary(lexer->context, &token);
}

static bool starts_name(const Lexer *lexer, char c) {
    return ascii_is_letter(c) || (lexer->dialect == DIALECT_XML && (c == '_' || (uint8_t)c >= 0x80));
}

/* Delimiters count only in context: "a < b" and "<!23>" hold no SGML markup. */
static bool starts_markup(const Lexer *lexer, const char *at) {
    char next[3] = {0};
    memcpy(next, at + 1, (size_t)(lexer->end - at > 3 ? 3 : lexer->end - at - 1));
    bool sgml = lexer->dialect == DIALECT_SGML;
    if (*at == '&')
        return sgml && (ascii_is_letter(next[0]) || (next[0] == '#' && ascii_is_alphanumeric(next[1])));
    switch (next[0]) {
    case '?': return true;
    case '>': return sgml;
    case '/': return sgml ? ascii_is_letter(next[1]) || next[1] == '>' : next[1] != 0;
    case '!':
        return !sgml || ascii_is_letter(next[1]) || next[1] == '>' || next[1] == '[' ||
               (next[1] == '-' && next[2] == '-');
    default: return starts_name(lexer, next[0]);
    }
}

static void lex_markup(Lexer *lexer) {
    char second = lexer_peek(lexer, 1), third = lexer_peek(lexer, 2);
    if (*lexer->at == '&')
        lex_reference(lexer);
    else if (second == '!')
        lex_declaration(lexer);
    else if (second == '?')
        lex_instruction(lexer);
    else if (second == '>')
        lexer_report(lexer, TOKEN_LIMITATION, "empty start tag not supported", lexer_take(lexer, 2));
    else if (second != '/')
        lex_tag(lexer, TOKEN_START_TAG);
    else if (starts_name(lexer, third))
        lex_tag(lexer, TOKEN_END_TAG);
    else if (third == '>')
        lexer_report(lexer, TOKEN_LIMITATION, "empty end tag not supported", lexer_take(lexer, 3));
    else
        lex_bogus_comment(lexer, lexer->at + 2);
}

static void lex_data(Lexer *lexer) {
    bool has_references = false;
    const char *at = lexer->at;
    for (; (at = scan_either(at, lexer->end, '<', '&')) < lexer->end; at++) {
        if ((*at == '<' && at + 1 < lexer->end && ascii_is_letter(at[1])) || starts_markup(lexer, at))
            break;
        has_references |= *at == '&';
    }
    emit_data(lexer, at, has_references);
}

/* Whether `text` starts with the whole tag name `name`. */
static bool names_tag(Slice text, Slice name) {
    if (text.length <= name.length || !slice_equal_folded(slice_head(text, name.length), name))
        return false;
    char after = text.data[name.length];
    return ascii_is_space(after) || after == '/' || after == '>';
}

/* Raw text runs to its end tag. In a script, "<!-- <script>" hides one end tag (HTML, 13.2.5.15 to 31). */
static const char *find_raw_text_end(const Lexer *lexer, Slice name) {
    enum { PLAIN, ESCAPED, DOUBLE_ESCAPED } state = PLAIN;
    bool script = lexer->content == CONTENT_SCRIPT;
    const char *at = lexer->at;
    for (; (at = scan_either(at, lexer->end, '<', '>')) < lexer->end; at++) {
        Slice after = slice_between(at + 1, lexer->end);
        if (*at == '>') {
            if (state != PLAIN && at[-1] == '-' && at[-2] == '-')
                state = PLAIN;
        } else if (slice_starts_with(after, "/") && names_tag(slice_skip(after, 1), name)) {
            if (state != DOUBLE_ESCAPED)
                break;
            state = ESCAPED;
        } else if (script && state == PLAIN && slice_starts_with(after, "!--")) {
            state = ESCAPED;
        } else if (state == ESCAPED && names_tag(after, name)) {
            state = DOUBLE_ESCAPED;
        }
    }
    return at;
}

static void lex_raw_text(Lexer *lexer, const char *start_tag) {
    Slice name = {start_tag + 1, 0};
    while (!ascii_is_space(name.data[name.length]) && name.data[name.length] != '/' &&
           name.data[name.length] != '>')
        name.length++;
    const char *end = lexer->content == CONTENT_PLAINTEXT ? lexer->end : find_raw_text_end(lexer, name);
    emit_data(lexer, end, lexer->content == CONTENT_RCDATA && scan_either(lexer->at, end, '&', '&') < end);
    lexer->content = CONTENT_MARKUP;
}

void lexer_run(Lexer *lexer, Slice source) {
    lexer->at = source.data;
    lexer->end = slice_end(source);
    while (lexer->at < lexer->end && !lexer->stopped) {
        lex_data(lexer);
        if (lexer->at == lexer->end || lexer->stopped)
            break;
        const char *markup = lexer->at;
        lex_markup(lexer);
        if (lexer->content != CONTENT_MARKUP)
            lex_raw_text(lexer, markup);
    }
}
