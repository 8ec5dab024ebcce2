/* Single tokens come first. The functions after them take whole components, such as a block with all that
 * is inside it, without looking at more of it than they must. */
#include "engine/style/sheets/css_scanner.h"

#include "base/utf8.h"

#include <math.h>

static char byte_at(Slice text, size_t index) {
    return (char)(index < text.length ? text.data[index] : 0);
}

static bool is_name_start(char c) {
    return ascii_is_letter(c) || c == '_' || (uint8_t)c >= 0x80;
}

static bool starts_escape(Slice text, size_t at) {
    return byte_at(text, at) == '\\' && byte_at(text, at + 1) != '\n';
}

/* escape: "\" hex{1,6} space? | "\" any. Returns where it ends. */
static size_t skip_escape(Slice text, size_t at) {
    size_t end = at + 1;
    while (end < at + 7 && ascii_hex_value(byte_at(text, end)) >= 0)
        end++;
    if (end == at + 1 || ascii_is_space(byte_at(text, end)))
        end++;
    return end < text.length ? end : text.length;
}

static bool starts_ident(Slice text) {
    size_t at = byte_at(text, 0) == '-';
    return is_name_start(byte_at(text, at)) || starts_escape(text, at) || (at && byte_at(text, 1) == '-');
}

/* name: (letter | digit | "-" | "_" | non-ASCII | escape)+ */
static void scan_name(Slice *rest, CssToken *token) {
    size_t at = 0;
    for (char c; (c = byte_at(*rest, at));) {
        if (is_name_start(c) || ascii_is_digit(c) || c == '-') {
            at++;
        } else if (starts_escape(*rest, at)) {
            at = skip_escape(*rest, at);
            token->has_escapes = true;
        } else {
            break;
        }
    }
    token->text = slice_head(*rest, at);
    *rest = slice_skip(*rest, at);
}

/* A string ends at its quote or at the end of the sheet. A line end spoils it. */
static void scan_string(Slice *rest, CssToken *token) {
    size_t at = 1;
    while (at < rest->length && rest->data[at] != rest->data[0] && rest->data[at] != '\n') {
        token->has_escapes |= rest->data[at] == '\\';
        at = rest->data[at] == '\\' ? skip_escape(*rest, at) : at + 1;
    }
    token->kind = byte_at(*rest, at) == '\n' ? CSS_BAD : CSS_STRING;
    token->text = slice_skip(slice_head(*rest, at), 1);
    *rest = slice_skip(*rest, at + (token->kind == CSS_STRING));
}

/* After "url(": space* (string | unquoted) space* ")" */
static void scan_url(Slice *rest, CssToken *token) {
    Slice inside = slice_trim_start(*rest);
    if (byte_at(inside, 0) == '"' || byte_at(inside, 0) == '\'') {
        CssToken string = {0};
        scan_string(&inside, &string);
        inside = slice_trim_start(inside);
        if (string.kind != CSS_STRING || (inside.length && inside.data[0] != ')'))
            return;
        string.source = token->source;
        *token = string;
        token->kind = CSS_URL;
        *rest = slice_skip(inside, 1);
        return;
    }
    size_t at = 0, end = 0;
    token->kind = CSS_URL;
    for (char c; at < inside.length && (c = inside.data[at]) != ')';) {
        if (c == '"' || c == '\'' || c == '(' || (!ascii_is_space(c) && end < at))
            token->kind = CSS_BAD;
        token->has_escapes |= c == '\\';
        at = c == '\\' ? skip_escape(inside, at) : at + 1;
        if (!ascii_is_space(c))
            end = at;
    }
    token->text = slice_head(inside, end);
    *rest = slice_skip(inside, at + 1);
}

/* After a number: exponent? ("%" | ident)? */
static void scan_unit(Slice *rest, CssToken *token) {
    size_t digits = 1 + (size_t)(byte_at(*rest, 1) == '+' || byte_at(*rest, 1) == '-');
    if (ascii_lower(byte_at(*rest, 0)) == 'e' && ascii_is_digit(byte_at(*rest, digits))) {
        int exponent = 0;
        for (; ascii_is_digit(byte_at(*rest, digits)); digits++)
            exponent = exponent < 20 ? exponent * 10 + rest->data[digits] - '0' : exponent;
        token->number =
            fmax(-1e15, fmin(1e15, token->number * pow(10, rest->data[1] == '-' ? -exponent : exponent)));
        *rest = slice_skip(*rest, digits);
    }
    token->kind = byte_at(*rest, 0) == '%' ? CSS_PERCENTAGE
                  : starts_ident(*rest)    ? CSS_DIMENSION
                                           : CSS_NUMBER;
    if (token->kind == CSS_PERCENTAGE)
        *rest = slice_skip(*rest, 1);
    if (token->kind == CSS_DIMENSION)
        scan_name(rest, token);
}

static void scan(Slice *rest, CssToken *token) {
    char first = rest->data[0];
    Slice after_first = slice_skip(*rest, 1);
    if (ascii_is_space(first)) {
        token->kind = CSS_SPACE;
        *rest = slice_trim_start(*rest);
    } else if (first == '"' || first == '\'') {
        scan_string(rest, token);
    } else if (!ascii_is_letter(first) && slice_cut_number(rest, &token->number)) {
        scan_unit(rest, token);
    } else if ((first == '<' && slice_starts_with(*rest, "<!--")) ||
               (first == '-' && slice_starts_with(*rest, "-->"))) {
        token->kind = CSS_HTML_COMMENT;
        *rest = slice_skip(*rest, first == '<' ? 4 : 3);
    } else if (starts_ident(*rest)) {
        scan_name(rest, token);
        token->kind = byte_at(*rest, 0) == '(' ? CSS_FUNCTION : CSS_IDENT;
        *rest = slice_skip(*rest, token->kind == CSS_FUNCTION);
        if (token->kind == CSS_FUNCTION && css_name_is(token, "url"))
            scan_url(rest, token);
    } else {
        *rest = after_first;
        if (first == '#' || (first == '@' && starts_ident(*rest)))
            scan_name(rest, token);
        token->kind = !token->text.length ? CSS_DELIMITER : first == '#' ? CSS_HASH : CSS_AT_KEYWORD;
        if (token->kind == CSS_DELIMITER)
            token->delimiter = first;
    }
}

CssToken css_next_or_space(Slice *rest) {
    while (byte_at(*rest, 0) == '/' && byte_at(*rest, 1) == '*')
        *rest = slice_skip(*rest, 4 + slice_find(slice_skip(*rest, 2), SLICE("*/")));
    CssToken token = {.source = *rest};
    if (rest->length)
        scan(rest, &token);
    token.source.length -= rest->length;
    return token;
}

CssToken css_next(Slice *rest) {
    CssToken token;
    do {
        *rest = slice_trim_start(*rest);
        token = css_next_or_space(rest);
    } while (token.kind == CSS_SPACE);
    return token;
}

bool css_take_delimiter(Slice *rest, char delimiter) {
    Slice after = *rest;
    if (css_next(&after).delimiter != delimiter)
        return false;
    *rest = after;
    return true;
}

int css_take_keyword_of(Slice *rest, const char *keywords) {
    Slice after = *rest;
    CssToken token = css_next(&after);
    char buffer[CSS_NAME_CAPACITY];
    int index = token.kind == CSS_IDENT ? slice_word_index(css_name(&token, buffer), keywords) : -1;
    if (index >= 0)
        *rest = after;
    return index;
}

bool css_take_keyword(Slice *rest, const char *keyword) {
    return css_take_keyword_of(rest, keyword) == 0;
}

/* Such bytes make only names, numbers, spaces and delimiters that nobody takes text up to. */
static bool is_plain(char c) {
    static const bool marks[256] = {['-'] = true, ['_'] = true, ['.'] = true,  ['#'] = true, ['%'] = true,
                                    [':'] = true, [' '] = true, ['\n'] = true, ['\t'] = true};
    return ascii_is_alphanumeric(c) || marks[(uint8_t)c];
}

/* Each of these is a token by itself, whatever stands before it. */
static bool stands_alone(char c) {
    return c == ';' || c == ',' || c == '{' || c == '}' || c == '[' || c == ']' || c == ')';
}

/* Passes over tokens without scanning them, as far as their bytes are plain. Returns where those end. */
static const char *skip_plain_tokens(Slice *rest) {
    size_t plain = 0;
    while (plain < rest->length && is_plain(rest->data[plain]))
        plain++;
    size_t end = plain;
    /* The last word may be the start of a longer token, such as "url(". */
    if (!stands_alone(byte_at(*rest, plain)))
        while (end && rest->data[end - 1] != ':' && !ascii_is_space(rest->data[end - 1]))
            end--;
    while (end && ascii_is_space(rest->data[end - 1]))
        end--;
    const char *plain_end = rest->data + plain;
    *rest = slice_skip(*rest, end);
    return plain_end;
}

/* Takes the next token. Returns its delimiter, "(" for a function, or else 0. */
static char take_mark(Slice *rest) {
    char first = byte_at(*rest, 0);
    if (stands_alone(first)) {
        *rest = slice_skip(*rest, 1);
        return first;
    }
    CssToken token = css_next(rest);
    return (char)(token.kind == CSS_FUNCTION ? '(' : token.delimiter);
}

Slice css_take_until(Slice *rest, const char *delimiters) {
    char closers[64]; /* brackets deeper than this are only counted */
    size_t depth = 0;
    Slice taken = *rest;
    const char *plain_end = rest->data;
    for (Slice after; rest->length; *rest = after) {
        if (rest->data >= plain_end)
            plain_end = skip_plain_tokens(rest);
        after = *rest;
        char c = take_mark(&after);
        if (!c)
            continue;
        if (!depth && strchr(delimiters, c))
            break;
        if (c == '(' || c == '[' || c == '{') {
            if (depth < sizeof closers)
                closers[depth] = (char)(c == '(' ? ')' : c + 2);
            depth++;
        } else if (depth && (depth > sizeof closers ? strchr(")]}", c) != NULL : c == closers[depth - 1])) {
            depth--;
        }
    }
    taken.length -= rest->length;
    return taken;
}

Slice css_take_block(Slice *rest, char close) {
    Slice inside = css_take_until(rest, (const char[]){close, 0});
    css_next(rest);
    return inside;
}

Slice css_take_component(Slice *rest) {
    CssToken token = css_next(rest);
    if (token.kind == CSS_FUNCTION || token.delimiter == '(')
        css_take_block(rest, ')');
    return slice_between(token.source.data, rest->data);
}

void css_write_unescaped(Slice text, Writer *out) {
    for (size_t plain; (plain = slice_find_byte(text, '\\')) < text.length;) {
        writer_put(out, slice_head(text, plain));
        size_t end = skip_escape(text, plain), at = plain + 1;
        uint32_t character = 0;
        for (; at < end && ascii_hex_value(text.data[at]) >= 0; at++)
            character = character * 16 + (uint32_t)ascii_hex_value(text.data[at]);
        if (at > plain + 1)
            writer_put_character(out, character ? character : REPLACEMENT_CHARACTER);
        else if (at < end && text.data[at] != '\n')
            writer_put_byte(out, text.data[at]);
        text = slice_skip(text, end);
    }
    writer_put(out, text);
}

Slice css_name(const CssToken *token, char buffer[CSS_NAME_CAPACITY]) {
    if (!token->has_escapes)
        return token->text;
    Writer writer = writer_over(buffer, CSS_NAME_CAPACITY);
    css_write_unescaped(token->text, &writer);
    return writer_text(&writer);
}

bool css_name_is(const CssToken *token, const char *name) {
    char buffer[CSS_NAME_CAPACITY];
    return slice_is(css_name(token, buffer), name);
}

void css_write_string(Slice text, Writer *out) {
    writer_put_byte(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        char c = text.data[i];
        if (c == '"' || c == '\\' || (uint8_t)c < ' ')
            writer_format(out, "\\%x ", (unsigned)c);
        else
            writer_put_byte(out, c);
    }
    writer_put_byte(out, '"');
}
