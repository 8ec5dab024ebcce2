#include "sources/data/script_text.h"

static bool is_quote(char c) {
    return c == '"' || c == '\'' || c == '`';
}

void script_text_follow(ScriptText *script, char c) {
    char last = script->last, closer = script->closer;
    bool is_escaped = last == '\\' && closer != '\n';
    script->last = is_escaped ? '\0' : c;
    if (is_escaped)
        return;
    if (!closer && last == '/' && (c == '/' || c == '*'))
        *script = (ScriptText){c == '/' ? '\n' : '*', .is_json = script->is_json};
    else if (!closer && is_quote(c))
        script->closer = c;
    else if (closer == '*' ? last == '*' && c == '/' : c == closer || (c == '\n' && closer != '`'))
        script->closer = script->last = '\0';
}

/* Such a value is the same in code as in a string. "007" is no number, since it would be read as octal. */
static bool is_literal(Slice value) {
    if (slice_equal(value, SLICE("true")) || slice_equal(value, SLICE("false")))
        return true;
    Slice digits = slice_skip(value, slice_starts_with(value, "-"));
    Slice rest = digits;
    double number;
    bool has_plain_ends =
        digits.length && ascii_is_digit(digits.data[0]) && ascii_is_digit(slice_end(digits)[-1]);
    return has_plain_ends && slice_cut_number(&rest, &number) && !rest.length &&
           (digits.data[0] != '0' || digits.length == 1 || digits.data[1] == '.');
}

void script_text_put(const ScriptText *script, Slice value, Writer *out) {
    if (is_literal(value)) {
        writer_put(out, value);
        return;
    }
    const char *quote = is_quote(script->closer) ? "" : "\"";
    writer_put_string(out, quote);
    for (size_t i = 0; i < value.length; i++) {
        uint8_t byte = (uint8_t)value.data[i];
        /* Two of Unicode's characters end a line, and so a comment. Both start with this byte. */
        bool may_end_line = byte == 0xE2 && i + 2 < value.length && script->closer == '\n';
        if (may_end_line)
            i += 2;
        else if (byte >= 0x80)
            writer_put_byte(out, (char)byte);
        else
            writer_format(out, script->is_json ? "\\u%04x" : "\\x%02x", byte);
    }
    writer_put_string(out, quote);
}
