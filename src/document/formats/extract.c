#include "document/formats/extract.h"

#include "engine/markup/lexer.h"
#include "engine/markup/references.h"
#include "sources/sets/translations.h"

typedef struct {
    Lexer lexer;
    Writer text;
    bool is_html, is_hidden, is_in_title;
    const char *source;
    HiddenText hidden; /* from the present place on */
    Slice title, heading;
    const char *title_start;
} Extractor;

static void put_space(Writer *out) {
    if (out->length && out->buffer[out->length - 1] != ' ')
        writer_put_byte(out, ' ');
}

static void put_collapsed(Writer *out, Slice text, bool has_references) {
    while (text.length) {
        if (ascii_is_space(text.data[0]))
            put_space(out);
        Slice word = slice_cut_word(&text);
        if (has_references)
            references_decode(word, REFERENCES_IN_TEXT, out);
        else
            writer_put(out, word);
    }
}

static bool runs_in(Slice tag) {
    if (tag.length == 1)
        return !slice_is(tag, "p");
    return slice_is(tag, "span") || slice_is(tag, "code") || slice_is(tag, "em") || slice_is(tag, "strong") ||
           slice_is(tag, "font") || slice_is(tag, "wbr");
}

static bool is_hidden_by_style(Extractor *extractor, Slice text) {
    HiddenText *hidden = &extractor->hidden;
    size_t end = (size_t)(slice_end(text) - extractor->source);
    for (; hidden->count >= 2 && hidden->edges[1] < end; hidden->count -= 2)
        hidden->edges += 2;
    return hidden->count && hidden->edges[0] < end && !extractor->is_in_title;
}

static void on_token(void *context, const Token *token) {
    Extractor *extractor = context;
    Writer *out = &extractor->text;
    if (token->kind == TOKEN_DATA) {
        if (!extractor->is_hidden && !is_hidden_by_style(extractor, token->text))
            put_collapsed(out, token->text, token->has_references);
        return;
    }
    bool starts = token->kind == TOKEN_START_TAG;
    extractor->is_in_title =
        starts && slice_is(token->text, "title") && !extractor->title.length && !out->length;
    if (!runs_in(token->text))
        put_space(out);
    extractor->is_hidden =
        starts && !token->self_closing && (slice_is(token->text, "script") || slice_is(token->text, "style"));
    if (extractor->is_hidden && extractor->is_html)
        extractor->lexer.content = CONTENT_CDATA;
    if (starts && extractor->is_html && slice_is(token->text, "title") && !token->self_closing)
        extractor->lexer.content = CONTENT_RCDATA;
    Slice *title = NULL;
    if (slice_is(token->text, "title"))
        title = &extractor->title;
    if (slice_is(token->text, "h1"))
        title = &extractor->heading;
    if (!title || title->length)
        return;
    if (!starts && extractor->title_start)
        *title = slice_trim(slice_between(extractor->title_start, out->buffer + out->length));
    extractor->title_start = starts ? out->buffer + out->length : NULL;
}

static void ignore_token(void *context, const Token *token) {
    (void)context;
    (void)token;
}

/* A number that is there only to set the order, as in "02_hours" and "3. Shop", but not in "24 hour service".
 */
static Slice without_order(Slice name) {
    enum { MOST_DIGITS = 3 };
    size_t digits = 0;
    while (digits < name.length && ascii_is_digit(name.data[digits]))
        digits++;
    size_t end = digits;
    while (end < name.length && strchr(" _-.)", name.data[end]))
        end++;
    if (!digits || end == digits || end == name.length || ascii_is_digit(name.data[end]) ||
        (digits > MOST_DIGITS && name.data[0] != '0'))
        return name;
    bool reads_on = end == digits + 1 && strchr(" -", name.data[digits]) && name.data[end] >= 'a' &&
                    name.data[end] <= 'z';
    return reads_on && digits > 1 && name.data[0] != '0' ? name : slice_skip(name, end);
}

Slice extract_title_from_name(Slice name, NameEnding ending, Arena *memory) {
    Writer out = writer_in(memory);
    if (ending == NAME_HAS_EXTENSION) {
        Slice language = translation_tag_of_file(name);
        name =
            slice_head(name, slice_find_last_byte(name, '.') - (language.length ? language.length + 1 : 0));
    }
    name = without_order(name);
    for (size_t i = 0; i < name.length; i++) {
        bool joins_words = name.data[i] == '-' && i && i + 1 < name.length &&
                           (ascii_is_letter(name.data[i - 1]) || ascii_is_letter(name.data[i + 1]));
        writer_put_byte(&out, (char)(name.data[i] == '_' || joins_words ? ' ' : name.data[i]));
    }
    if (out.length && out.buffer[0] >= 'a' && out.buffer[0] <= 'z')
        out.buffer[0] -= 'a' - 'A';
    return writer_keep(&out, memory);
}

Extract extract_from_markup(Slice markup, Syntax syntax, HiddenText hidden, Arena *memory) {
    Extractor extractor = {.is_html = syntax == SYNTAX_HTML, .source = markup.data, .hidden = hidden};
    extractor.lexer = (Lexer){.dialect = extractor.is_html ? DIALECT_HTML : DIALECT_XML,
                              .primary = on_token,
                              .auxiliary = ignore_token,
                              .problem = ignore_token,
                              .context = &extractor,
                              .parameters = pool_carve(memory, 0, sizeof(Parameter), ""),
                              .allows_cdata_sections = !extractor.is_html};
    extractor.text = writer_in(memory);
    lexer_run(&extractor.lexer, markup);
    Slice text = writer_keep(&extractor.text, memory);
    /* An HTML title is not on the page, so a search must not find its words there. */
    if (extractor.is_html && extractor.title.length && extractor.title.data == text.data)
        text = slice_trim_start(slice_skip(text, extractor.title.length));
    return (Extract){.title = extractor.title.length ? extractor.title : extractor.heading, .text = text};
}

Extract extract_from_text(Slice text, Arena *memory) {
    Writer words = writer_in(memory);
    put_collapsed(&words, text, false);
    return (Extract){.title = SLICE(""), .text = writer_keep(&words, memory)};
}
