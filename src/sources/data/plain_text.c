#include "sources/data/plain_text.h"

#include "base/utf8.h"
#include "engine/markup/references.h"
#include "sources/data/xml.h"

#define BREAKING_TAGS \
    "br p div li ul ol h1 h2 h3 h4 h5 h6 tr td th blockquote figure figcaption hr pre dt dd section table"

typedef struct {
    Writer out;
    Slice image;
    bool is_hidden;
} Reducer;

static void on_tag(Xml *xml, const Token *tag) {
    Reducer *reducer = xml->context;
    reducer->is_hidden =
        tag->kind == TOKEN_START_TAG && !tag->self_closing && (xml_is(tag, "script") || xml_is(tag, "style"));
    if (reducer->is_hidden)
        xml->lexer.content = CONTENT_CDATA;
    /* A picture of one pixel only counts readers. */
    if (xml_is(tag, "img") && !reducer->image.length && xml_number(tag, "width", 2) > 1)
        reducer->image = xml_attribute(tag, "src");
    if (slice_word_index(tag->text, BREAKING_TAGS) >= 0)
        writer_put_byte(&reducer->out, ' ');
}

static void on_text(Xml *xml, const Token *data) {
    Reducer *reducer = xml->context;
    if (!reducer->is_hidden)
        xml_write_text(data, &reducer->out);
}

static Slice keep_collapsed(Writer *out, Arena *memory) {
    Slice rest = writer_text(out);
    out->length = 0;
    for (Slice word; (word = slice_cut_word(&rest)).length; out->length += word.length) {
        if (out->length)
            out->buffer[out->length++] = ' ';
        memmove(out->buffer + out->length, word.data, word.length);
    }
    return writer_keep(out, memory);
}

PlainText plain_text_of_html(Slice html, Arena *memory) {
    Reducer reducer = {.out = writer_in(memory)};
    xml_read(&(Xml){on_tag, on_tag, on_text, .context = &reducer}, html, DIALECT_HTML);
    return (PlainText){keep_collapsed(&reducer.out, memory), reducer.image};
}

Slice plain_text_of(Slice text, Arena *memory) {
    Writer out = writer_in(memory);
    writer_put(&out, text);
    return keep_collapsed(&out, memory);
}

/* "AT&T; and" has none, since no character is called "T". */
static bool has_reference(Slice text) {
    enum { LONGEST = 34 };
    for (size_t at; (at = slice_find_byte(text, '&')) < text.length; text = slice_skip(text, at + 1)) {
        char buffer[2 * LONGEST];
        Writer decoded = writer_over(buffer, sizeof buffer);
        Slice reference = slice_head(slice_skip(text, at), LONGEST);
        reference = slice_head(reference, slice_find_byte(reference, ';') + 1);
        references_decode(reference, REFERENCES_IN_ATTRIBUTE, &decoded);
        if (slice_ends_with(reference, ";") &&
            (decoded.length == 1 || !slice_ends_with(writer_text(&decoded), ";")))
            return true;
    }
    return false;
}

bool plain_text_is_html(Slice text) {
    static const char *const signs[] = {"</", "<br", "<img ", "<p>"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_find_folded(text, slice_of(signs[i])) < text.length)
            return true;
    return has_reference(text);
}

/* It grows from its end, so that no letter is overwritten before it has moved. */
void plain_text_strike(Writer *out, size_t start) {
    const Slice stroke = SLICE("\u0336");
    size_t old_end = out->length;
    for (size_t i = start; i < old_end; i++)
        if (!utf8_is_continuation(out->buffer[i]))
            writer_put(out, stroke);
    if (out->overflowed)
        return;
    for (size_t from = old_end, to = out->length; from > start;) {
        memcpy(out->buffer + (to -= stroke.length), stroke.data, stroke.length);
        do
            out->buffer[--to] = out->buffer[--from];
        while (from > start && utf8_is_continuation(out->buffer[to]));
    }
}
