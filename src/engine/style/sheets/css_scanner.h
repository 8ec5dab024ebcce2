/* CSS tokens, taken one at a time from a slice.
 *
 * These are the tokens of CSS1's appendix B in their later, wider form (CSS Syntax 3, section 4),
 * which reads every CSS1 sheet alike and is what forward-compatible parsing skips by. A scanner
 * is only the text that is left, so copying the slice is how to look ahead. */
#pragma once

#include "base/writer.h"

typedef enum {
    CSS_END,
    CSS_SPACE,
    CSS_IDENT,
    CSS_FUNCTION, /* "name(" */
    CSS_AT_KEYWORD,
    CSS_HASH,
    CSS_STRING,
    CSS_URL,
    CSS_NUMBER,
    CSS_PERCENTAGE,
    CSS_DIMENSION,
    CSS_HTML_COMMENT, /* "<!--" or "-->" */
    CSS_DELIMITER,
    CSS_BAD,
} CssKind;

typedef struct {
    CssKind kind;
    Slice source;
    Slice text; /* the name, the unit, or the inside of a string or URL; escapes are still in it */
    double number;
    char delimiter; /* 0 unless CSS_DELIMITER */
    bool has_escapes;
} CssToken;

/* Comments are dropped. */
CssToken css_next_or_space(Slice *rest);
/* Space is dropped too. */
CssToken css_next(Slice *rest);
static inline CssToken css_peek(Slice rest) {
    return css_next(&rest);
}
static inline bool css_is_finished(Slice rest) {
    return css_peek(rest).kind == CSS_END;
}

/* Takes the next token if it is the one asked for. */
bool css_take_delimiter(Slice *rest, char delimiter);
bool css_take_keyword(Slice *rest, const char *keyword);
/* The position of the next token among the space-separated `keywords`, or -1 and nothing taken. */
int css_take_keyword_of(Slice *rest, const char *keywords);

/* Takes everything before the first of `delimiters` that lies outside brackets, leaving that. They may not be
 * any of "-_.#%:". */
Slice css_take_until(Slice *rest, const char *delimiters);
/* After an opening bracket: takes the inside and the `close`, which the end of the text may stand for. */
Slice css_take_block(Slice *rest, char close);
/* One token, or a function with its arguments. */
Slice css_take_component(Slice *rest);

enum { CSS_NAME_CAPACITY = 64 };
/* The token's text with its escapes decoded, in `buffer` if need be. For comparing with keywords. */
Slice css_name(const CssToken *token, char buffer[CSS_NAME_CAPACITY]);
bool css_name_is(const CssToken *token, const char *name);
void css_write_unescaped(Slice text, Writer *out);
/* Writes `text` as a CSS string, so that it stays text whatever it holds. */
void css_write_string(Slice text, Writer *out);
