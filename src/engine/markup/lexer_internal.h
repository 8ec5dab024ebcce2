/* What the lexer's three files share. Each lex_ function starts with `lexer->at` on its "<". */
#pragma once

#include "engine/markup/lexer.h"

void lex_tag(Lexer *lexer, TokenKind kind);
void lex_declaration(Lexer *lexer);
/* Reads from `inside` to the next ">" as a comment, which browsers do with markup they cannot place. */
void lex_bogus_comment(Lexer *lexer, const char *inside);

static inline Slice lexer_rest(const Lexer *lexer) {
    return slice_between(lexer->at, lexer->end);
}
/* The byte `ahead` of the position, or NUL past the end. */
static inline char lexer_peek(const Lexer *lexer, ptrdiff_t ahead) {
    return (char)(lexer->end - lexer->at > ahead ? lexer->at[ahead] : 0);
}
static inline Slice lexer_take(Lexer *lexer, size_t count) {
    Slice taken = slice_head(lexer_rest(lexer), count);
    lexer->at += taken.length;
    return taken;
}
static inline void lexer_skip_spaces(Lexer *lexer) {
    while (lexer->at < lexer->end && ascii_is_space(*lexer->at))
        lexer->at++;
}
static inline bool sgml_is_name_character(char c) {
    return ascii_is_alphanumeric(c) || c == '.' || c == '-';
}

Slice lexer_take_sgml_name(Lexer *lexer);
/* Takes a quoted literal and gives its inside. False, at the end of the input, when it never closes. */
bool lexer_take_literal(Lexer *lexer, Slice *inside);
void lexer_add_parameter(Lexer *lexer, Parameter parameter);
/* Completes `token` with the parameters gathered and the source from `start` to here. */
void lexer_finish_token(Lexer *lexer, Token *token, const char *start);
void lexer_report(Lexer *lexer, TokenKind kind, const char *message, Slice data);
