#include "document/formats/text.h"

#include "document/formats/extract.h"
#include "document/formats/markup.h"
#include "document/formats/template.h"

static bool takes_anything(Sample start) {
    (void)start;
    return true;
}

static bool convert(const FormatFile *file, Markup *markup) {
    if (!format_read_text(file, markup))
        return false;
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, "text", file->name, markup->source.text);
    format_end_html(file, &html, markup);
    return true;
}

static Extract extract(const FormatFile *file) {
    Markup markup = {0};
    format_read_text(file, &markup);
    return extract_from_text(markup.source.text, file->memory);
}

const Format format_text = {
    .extensions = "txt text",
    .vague_media_types = "text/plain",
    .recognise = takes_anything,
    .as_markup = &format_html,
    .convert = convert,
    .extract = extract,
};
