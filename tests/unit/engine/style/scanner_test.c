#include "engine/style/sheets/css_scanner.h"
#include "unit/unit.h"

/* As css_take_until, token by token. */
static size_t plain_length_until(Slice text, const char *delimiters) {
    char closers[64];
    size_t depth = 0;
    Slice rest = text;
    for (Slice after = rest; rest.length; rest = after) {
        CssToken token = css_next(&after);
        char mark = (char)(token.kind == CSS_FUNCTION ? '(' : token.delimiter);
        if (mark && !depth && strchr(delimiters, mark))
            break;
        if (mark && strchr("([{", mark))
            closers[depth++] = (char)(mark == '(' ? ')' : mark + 2);
        else if (depth && mark == closers[depth - 1])
            depth--;
    }
    return text.length - rest.length;
}

TEST(passing_over_plain_css_ends_where_scanning_each_token_would) {
    static const char *const delimiters[] = {";", ";{", "{", "}", ",", ")", "/", ";!"};
    for (int round = 0; round < 50000; round++) {
        char buffer[256];
        Writer css = writer_over(buffer, sizeof buffer);
        for (int count = random_below(20); count > 0; count--) {
            writer_put(&css,
                       random_word("a url u rl 1 1e .5 - -- + # % @ : ; , ! / /* */ ( ) [ ] { } ' \" \\ "
                                   "\\41 <!-- > \n \t \xC3\xA9"));
            writer_repeat(&css, ' ', random_below(4) == 0);
        }
        const char *wanted = delimiters[random_below(COUNT_OF(delimiters))];
        Slice rest = writer_text(&css);
        if (css_take_until(&rest, wanted).length != plain_length_until(writer_text(&css), wanted))
            fail_msg("up to %s in %s", wanted, writer_string(&css));
    }
}
