#include "formats/markdown.h"

#include "formats/extract.h"
#include "formats/template.h"

#include <md4c-html.h>

static void put_converted(const MD_CHAR *text, MD_SIZE length, void *out) {
    writer_put(out, (Slice){text, length});
}

static void write_html(Slice markdown, Writer *out) {
    md_html(markdown.data, (MD_SIZE)markdown.length, put_converted, out, MD_DIALECT_GITHUB, 0);
}

static bool convert(const FormatFile *file, Markup *markup) {
    if (!format_read_text(file, markup))
        return false;
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, "markdown", path_name(slice_of(file->path)));
    write_html(markup->source.text, &html);
    format_end_html(file, &html, markup);
    markup->wants_theme = true;
    return true;
}

static Extract extract(const FormatFile *file) {
    Markup markup = {0};
    format_read_text(file, &markup);
    Writer html = format_begin_html(file);
    write_html(markup.source.text, &html);
    return extract_from_markup(writer_keep(&html, file->memory), SYNTAX_XML, file->memory);
}

const Format format_markdown = {
    .media_types = "text/markdown",
    .extensions = "md markdown",
    .convert = convert,
    .extract = extract,
};
