/* The one lexer, for SML, XML, SGML and HTML.
 *
 * It follows Connolly's "A Lexical Analyzer for HTML and Basic SGML": constructs go to three
 * callbacks, as slices of the source, with no limit on any length. What the paper calls errors and
 * limitations (<br/>, width=50%) is everyday HTML, so the other dialects read those as browsers do. */
#pragma once

#include "base/arena.h"

typedef enum { DIALECT_SGML, DIALECT_HTML, DIALECT_XML } Dialect;

typedef enum {
    /* to the primary callback */
    TOKEN_DATA,
    TOKEN_CHARACTER, /* SGML only: a numeric reference; elsewhere references stay inside the data */
    TOKEN_START_TAG,
    TOKEN_END_TAG,
    /* to the auxiliary callback */
    TOKEN_COMMENT,
    TOKEN_DECLARATION,
    TOKEN_INSTRUCTION,
    TOKEN_ENTITY_REFERENCE, /* SGML only */
    /* to the problem callback */
    TOKEN_ERROR,
    TOKEN_LIMITATION,
} TokenKind;

typedef enum { VALUE_ABSENT, VALUE_NAME, VALUE_NUMBER, VALUE_NAME_TOKEN, VALUE_LITERAL } ValueKind;

/* An attribute of a tag, or a parameter of a declaration (which has no name). */
typedef struct {
    Slice name;
    Slice value; /* without its quotes, which a literal has just outside the slice */
    ValueKind kind;
} Parameter;

typedef struct {
    TokenKind kind;
    Slice source; /* the construct as written; of a problem, the offending data */
    Slice text;   /* the name, the data, the inside of a comment, or a problem's message. Not case-folded. */
    const Parameter *parameters;
    uint32_t parameter_count;
    uint32_t character;
    bool has_references, self_closing;
} Token;

/* How to read what follows a start tag. */
typedef enum { CONTENT_MARKUP, CONTENT_RCDATA, CONTENT_CDATA, CONTENT_SCRIPT, CONTENT_PLAINTEXT } ContentMode;

typedef void (*TokenCallback)(void *context, const Token *token);

typedef struct {
    Dialect dialect;
    TokenCallback primary, auxiliary, problem;
    void *context;
    Pool parameters; /* of Parameter; emptied for each tag */

    /* A callback may set these. */
    ContentMode content;
    bool allows_cdata_sections;
    bool stopped;

    const char *at, *end;
} Lexer;

void lexer_run(Lexer *lexer, Slice source);
