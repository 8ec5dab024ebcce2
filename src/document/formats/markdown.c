#include "document/formats/markdown.h"

#include "document/formats/extract.h"
#include "document/formats/template.h"

#include <md4c-html.h>

static void put_converted(const MD_CHAR *text, MD_SIZE length, void *out) {
    writer_put(out, (Slice){text, length});
}

static void write_html(Slice markdown, Writer *out) {
    md_html(markdown.data, (MD_SIZE)markdown.length, put_converted, out, MD_DIALECT_GITHUB, 0);
}

static Slice unquoted(Slice value) {
    bool is_quoted =
        value.length >= 2 && strchr("\"'", value.data[0]) && value.data[value.length - 1] == value.data[0];
    return is_quoted ? (Slice){value.data + 1, value.length - 2} : value;
}

static bool starts_with_key(Slice line, char separator) {
    Slice key = slice_trim(slice_head(line, slice_find_byte(line, separator)));
    return key.length < line.length && key.length && slice_find_byte(key, ' ') == key.length;
}

/* Takes away the YAML or TOML that site generators read at the top, and returns its title. A rule that is
 * followed by prose is not such. */
static Slice cut_front_matter(Slice *markdown) {
    Slice rest = *markdown, title = SLICE("");
    Slice fence = slice_trim(slice_cut(&rest, '\n'));
    char separator = slice_is(fence, "+++") ? '=' : ':';
    if (!slice_is(fence, "---") && !slice_is(fence, "+++"))
        return title;
    for (bool has_key = false; rest.length;) {
        Slice line = slice_cut(&rest, '\n');
        if (slice_equal(slice_trim(line), fence) || slice_is(slice_trim(line), "...")) {
            if (has_key)
                *markdown = rest;
            return title;
        }
        if (slice_is_blank(line) || line.data[0] == '#')
            continue;
        if (!(has_key |= starts_with_key(line, separator)))
            break;
        bool is_nested = ascii_is_space(line.data[0]);
        if (!is_nested && slice_is(slice_trim(slice_cut(&line, separator)), "title"))
            title = unquoted(slice_trim(line));
    }
    return SLICE("");
}

static bool convert(const FormatFile *file, Markup *markup) {
    if (!format_read_text(file, markup))
        return false;
    Slice title = cut_front_matter(&markup->source.text);
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, "markdown", title.length ? title : file->name);
    write_html(markup->source.text, &html);
    format_end_html(file, &html, markup);
    markup->wants_theme = true;
    return true;
}

static Extract extract(const FormatFile *file) {
    Markup markup = {0};
    format_read_text(file, &markup);
    Slice title = cut_front_matter(&markup.source.text);
    Writer html = format_begin_html(file);
    write_html(markup.source.text, &html);
    Extract found =
        extract_from_markup(writer_keep(&html, file->memory), SYNTAX_XML, (HiddenText){0}, file->memory);
    return (Extract){.title = title.length ? title : found.title, .text = found.text};
}

const Format format_markdown = {
    .media_types = "text/markdown",
    .extensions = "md markdown",
    .convert = convert,
    .extract = extract,
};
