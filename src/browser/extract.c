#include "browser/extract.h"

#include "load/mime.h"

#include "markup/lexer.h"
#include "markup/references.h"

#include <md4c-html.h>

typedef struct {
    Lexer lexer;
    Writer text;
    bool is_html, is_hidden;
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

static void on_token(void *context, const Token *token) {
    Extractor *extractor = context;
    Writer *out = &extractor->text;
    if (token->kind == TOKEN_DATA) {
        if (!extractor->is_hidden)
            put_collapsed(out, token->text, token->has_references);
        return;
    }
    bool starts = token->kind == TOKEN_START_TAG;
    if (!runs_in(token->text))
        put_space(out);
    extractor->is_hidden =
        starts && !token->self_closing && (slice_is(token->text, "script") || slice_is(token->text, "style"));
    if (extractor->is_hidden && extractor->is_html)
        extractor->lexer.content = CONTENT_CDATA;
    if (starts && extractor->is_html && slice_is(token->text, "title") && !token->self_closing)
        extractor->lexer.content = CONTENT_RCDATA;
    Slice *title = slice_is(token->text, "title") ? &extractor->title
                   : slice_is(token->text, "h1")  ? &extractor->heading
                                                  : NULL;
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

static void put_converted(const MD_CHAR *text, MD_SIZE length, void *out) {
    writer_put(out, (Slice){text, length});
}

void extract_markdown_as_html(Slice markdown, Writer *out) {
    md_html(markdown.data, (MD_SIZE)markdown.length, put_converted, out, MD_DIALECT_GITHUB, 0);
}

Slice extract_title_from_name(Slice name, bool has_extension, Arena *arena) {
    Writer out = writer_in(arena);
    if (has_extension)
        name = slice_head(name, slice_find_last_byte(name, '.'));
    for (size_t i = 0; i < name.length; i++) {
        bool joins_words = name.data[i] == '-' && i && i + 1 < name.length &&
                           (ascii_is_letter(name.data[i - 1]) || ascii_is_letter(name.data[i + 1]));
        writer_put_byte(&out, (char)(name.data[i] == '_' || joins_words ? ' ' : name.data[i]));
    }
    if (out.length && out.buffer[0] >= 'a' && out.buffer[0] <= 'z')
        out.buffer[0] -= 'a' - 'A';
    return writer_keep(&out, arena);
}

/* The HTML of a .mht file, which may have been cut short. */
static Slice main_part_of(Source source, Decoder *decoder, Arena *memory) {
    Pool parts = pool_carve(memory, 8 * sizeof(MimePart), sizeof(MimePart), "");
    mime_split(SLICE(""), (char *)source.text.data, source.text.length, &parts);
    for (const MimePart *part = POOL_AT(&parts, MimePart, 0); part < POOL_AT(&parts, MimePart, parts.count);
         part++) {
        if (mime_file_type(part->type, part->location) != FILE_HTML ||
            !(source.text = arena_copy(memory, slice_head(part->content, arena_free_bytes(memory) / 3)))
                 .length)
            continue;
        decode_source(decoder, &source, mime_parameter(part->type, ';', "charset"), memory,
                      &(Diagnostics){0});
        return source.text;
    }
    return SLICE("");
}

Extract extract_document(const DocumentSet *set, Decoder *decoder, const char *path, size_t most_bytes,
                         Arena memory) {
    enum { LONGEST_TITLE = 200 };
    Ledger ledger = {0};
    memory.ledger = &ledger;
    Slice from_name = extract_title_from_name(path_name(slice_of(path)), true, &memory);
    FileType type = name_file_type(slice_of(path));
    bool is_multipart = type == FILE_MULTIPART;
    type = is_multipart ? FILE_HTML : type;
    Extractor extractor = {.is_html = type == FILE_HTML};
    extractor.lexer = (Lexer){.dialect = type == FILE_HTML ? DIALECT_HTML : DIALECT_XML,
                              .primary = on_token,
                              .auxiliary = ignore_token,
                              .problem = ignore_token,
                              .context = &extractor,
                              .parameters = pool_carve(&memory, 0, sizeof(Parameter), ""),
                              .allows_cdata_sections = type != FILE_HTML};
    Source source;
    if (arena_free_bytes(&memory) / 2 > most_bytes)
        memory = arena_carve(&memory, 2 * most_bytes, "");
    source_read(&source, set, path, &memory, decoder, &(Diagnostics){0});
    if (is_multipart)
        source.text = main_part_of(source, decoder, &memory);
    if (type == FILE_MARKDOWN) {
        Writer html = writer_in(&memory);
        html.capacity = html.capacity / 3 * 2;
        extract_markdown_as_html(source.text, &html);
        source.text = writer_keep(&html, &memory);
    }
    extractor.text = writer_in(&memory);
    if (type == FILE_TEXT)
        put_collapsed(&extractor.text, source.text, false);
    else
        lexer_run(&extractor.lexer, source.text);
    Slice title = extractor.title.length ? extractor.title : extractor.heading;
    /* An HTML title is not on the page, so a search must not find its words there. */
    Slice text = writer_text(&extractor.text);
    if (extractor.is_html && extractor.title.length && extractor.title.data == text.data)
        text = slice_trim_start(slice_skip(text, extractor.title.length));
    return (Extract){title.length && title.length <= LONGEST_TITLE ? title : from_name, text};
}
