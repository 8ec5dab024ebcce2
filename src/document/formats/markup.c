#include "document/formats/markup.h"

#include "document/formats/data_views.h"
#include "document/formats/extract.h"
#include "sources/data/news.h"

/* An XML file whose root is <html> is XHTML. */
static bool has_html_root(Slice text) {
    while (slice_cut(&text, '<'), text.length && !ascii_is_letter(text.data[0]))
        if (slice_starts_with(text, "!--"))
            text = slice_skip(text, slice_find(text, SLICE("-->")));
    return slice_starts_with(text, "html>") ||
           (slice_starts_with(text, "html") && text.length > 4 && ascii_is_space(text.data[4]));
}

/* `of_html` is the syntax of a file that turns out to hold HTML. */
static bool read_as(const FormatFile *file, Markup *markup, Syntax syntax, Syntax of_html) {
    if (!format_read_text(file, markup))
        return false;
    markup->syntax = syntax != of_html && has_html_root(markup->source.text) ? of_html : syntax;
    markup->may_be_template = markup->may_have_scripts = true;
    return true;
}

static bool convert_html(const FormatFile *file, Markup *markup) {
    return read_as(file, markup, SYNTAX_HTML, SYNTAX_HTML);
}

static bool convert_xhtml(const FormatFile *file, Markup *markup) {
    return read_as(file, markup, SYNTAX_XHTML, SYNTAX_XHTML);
}

/* A feed that names a CSS sheet is shown by that. */
static bool convert_xml(const FormatFile *file, Markup *markup) {
    if (!read_as(file, markup, SYNTAX_XML, SYNTAX_XHTML))
        return false;
    Slice start = slice_head(markup->source.text, 1024);
    bool has_sheet = slice_find(start, SLICE("text/css")) < start.length &&
                     slice_find(start, SLICE("<?xml-stylesheet")) < start.length;
    return file->part || file->is_as_written || has_sheet || !news_is_feed(markup->source.text) ||
           format_feed.convert(file, markup);
}

static bool convert_sgml(const FormatFile *file, Markup *markup) {
    return read_as(file, markup, SYNTAX_SGML, SYNTAX_HTML);
}

static bool convert_sml(const FormatFile *file, Markup *markup) {
    return read_as(file, markup, SYNTAX_SML, SYNTAX_SML);
}

static Extract extract_as(const FormatFile *file, Syntax syntax) {
    Markup markup = {0};
    format_read_text(file, &markup);
    return extract_from_markup(markup.source.text, syntax, file->hidden, file->memory);
}

static Extract extract_html(const FormatFile *file) {
    return extract_as(file, SYNTAX_HTML);
}

static Extract extract_xml(const FormatFile *file) {
    return extract_as(file, SYNTAX_XML);
}

static bool starts_with_declaration(Sample start) {
    return slice_starts_with(start.text, "<?xml");
}

static bool starts_with_tag(Sample start) {
    return slice_starts_with(start.text, "<");
}

const Format format_html = {
    .media_types = "text/html",
    .extensions = "html htm shtml",
    .recognise = starts_with_tag,
    .may_be_template = true,
    .convert = convert_html,
    .extract = extract_html,
};

const Format format_xhtml = {
    .media_types = "application/xhtml",
    .extensions = "xhtml xht",
    .may_be_template = true,
    .convert = convert_xhtml,
    .extract = extract_xml,
};

const Format format_xml = {
    .extensions = "xml",
    .vague_media_types = "*xml",
    .recognise = starts_with_declaration,
    .convert = convert_xml,
    .extract = extract_xml,
};

const Format format_sgml = {
    .extensions = "sgml sgm",
    .vague_media_types = "*sgml",
    .convert = convert_sgml,
    .extract = extract_xml,
};

const Format format_sml = {
    .extensions = "sml",
    .vague_media_types = "*sml",
    .convert = convert_sml,
    .extract = extract_xml,
};
