#include "document/formats/epub/chapter.h"

#include "base/utf8.h"
#include "document/formats/template.h"
#include "engine/markup/lexer.h"
#include "sources/data/xml.h"

#include <stdio.h>

typedef struct {
    Book *book;
    Slice path, ending;
    const char *copied; /* up to here */
    Writer *out;
    /* A cover is often an <svg> around one <image>, and no picture inside a drawing could be read. */
    struct {
        size_t start; /* in `out` */
        Slice image;
        int parts;
    } drawing;
} Rewriting;

static void copy_up_to(Rewriting *rewriting, const char *end) {
    writer_put(rewriting->out, slice_between(rewriting->copied, end));
    rewriting->copied = end;
}

static void write_place(int chapter, const Location *location, Writer *out) {
    writer_format(out, "#page=%d", chapter);
    if (!location->fragment[0])
        return;
    writer_put_string(out, "&id=");
    url_write_encoded(slice_of(location->fragment), out);
}

static void report_missing(const Rewriting *rewriting, const Location *location) {
    const FormatFile *file = rewriting->book->file;
    diagnostics_report(file->reader.diagnostics, SEVERITY_REMARK, &(Source){.name = slice_of(file->path)},
                       NULL, "%.*s names %s, which is not in the book",
                       SLICE_ARGUMENTS(slice_skip(rewriting->path, 1)), location->path + 1);
}

static void write_address(const Rewriting *rewriting, const Location *location, Writer *out) {
    char buffer[ENCODED_URL_BYTES];
    Slice path = slice_of(location->path);
    if (archive_info(rewriting->book->archive, slice_skip(path, 1), &(FileInfo){0}) != LOAD_OK)
        report_missing(rewriting, location);
    writer_put(out, location_url(path, buffer));
}

static void rewrite_attribute(Rewriting *rewriting, const Token *tag, const char *name) {
    Slice value = xml_attribute(tag, name);
    Location location;
    if (!value.length || !book_resolve(rewriting->path, value, &location))
        return;
    int chapter = xml_is(tag, "a") ? book_find_chapter(rewriting->book, slice_of(location.path)) : 0;
    copy_up_to(rewriting, value.data);
    if (chapter)
        write_place(chapter, &location, rewriting->out);
    else
        write_address(rewriting, &location, rewriting->out);
    rewriting->copied = slice_end(value);
}

static void write_whole_picture(Slice path, Writer *out) {
    char buffer[ENCODED_URL_BYTES];
    writer_format(out, "<img src=\"%.*s\" alt=\"\" class=\"placard-cover\"/>",
                  SLICE_ARGUMENTS(location_url(path, buffer)));
}

static void on_start(Xml *xml, const Token *tag) {
    Rewriting *rewriting = xml->context;
    rewriting->drawing.parts++;
    if (xml_is(tag, "svg")) {
        copy_up_to(rewriting, tag->source.data);
        rewriting->drawing.start = rewriting->out->length;
        rewriting->drawing.parts = 0;
    }
    rewriting->drawing.image = xml_is(tag, "image") ? xml_attribute(tag, "href") : (Slice){0};
    if (xml_is(tag, "a") || xml_is(tag, "link"))
        rewrite_attribute(rewriting, tag, "href");
    else
        rewrite_attribute(rewriting, tag, "src");
}

static void on_end(Xml *xml, const Token *tag) {
    Rewriting *rewriting = xml->context;
    Location picture;
    if (xml_is(tag, "svg") && rewriting->drawing.parts == 1 &&
        book_resolve(rewriting->path, rewriting->drawing.image, &picture)) {
        rewriting->out->length = rewriting->drawing.start;
        write_whole_picture(slice_of(picture.path), rewriting->out);
        rewriting->copied = slice_end(tag->source);
    } else if (xml_is(tag, "body") && !tag->self_closing) {
        copy_up_to(rewriting, tag->source.data);
        writer_put(rewriting->out, rewriting->ending);
        rewriting->ending = SLICE("");
    }
}

void chapter_write(Book *book, int number, Slice ending, Writer *out) {
    const BookItem *chapter = book_chapter(book, number);
    size_t mark = book->memory.used;
    if (slice_starts_with(chapter->type, "image/")) {
        write_whole_picture(chapter->path, out);
        writer_put(out, ending);
        return;
    }
    Slice text = book_read_text(book, chapter->path);
    if (!text.data) {
        diagnostics_report(
            book->file->reader.diagnostics, SEVERITY_WARNING, &(Source){.name = slice_of(book->file->path)},
            NULL, "its chapter %.*s is missing or damaged", SLICE_ARGUMENTS(slice_skip(chapter->path, 1)));
        text = SLICE("<p>This chapter is missing from the book.</p>");
    }
    Rewriting rewriting = {book, chapter->path, ending, text.data, .out = out};
    xml_read(&(Xml){on_start, on_end, .context = &rewriting}, text, DIALECT_XML);
    copy_up_to(&rewriting, slice_end(text));
    writer_put(out, rewriting.ending);
    arena_rewind(&book->memory, mark);
}

/* EPUB 3 has nested lists in a <nav>, and EPUB 2 nested <navPoint>s. */
typedef struct {
    Book *book;
    Writer *out;
    Writer label;
    Slice href;
    int depth;
    bool is_in_label, is_over;
} Contents;

static void write_entry(Contents *contents) {
    Book *book = contents->book;
    Location location;
    int chapter = book_resolve(book->contents->path, contents->href, &location)
                      ? book_find_chapter(book, slice_of(location.path))
                      : 0;
    char depth[16], buffer[LIMIT_URL_BYTES];
    Writer place = writer_over(buffer, sizeof buffer);
    snprintf(depth, sizeof depth, "%d", int_max(0, contents->depth - 1));
    if (chapter)
        write_place(chapter, &location, &place);
    Slice label = slice_trim(writer_text(&contents->label));
    if (label.length && !contents->is_over)
        TEMPLATE_WRITE(book->file->templates, contents->out, chapter ? "contents-entry" : "contents-heading",
                       slice_of(depth), writer_text(&place), slice_head(label, utf8_valid_length(label)),
                       SLICE(""));
    contents->label.length = 0;
    contents->label.overflowed = contents->is_in_label = false;
}

static void start_in_contents(Xml *xml, const Token *tag) {
    Contents *contents = xml->context;
    contents->depth += xml_is(tag, "ol") || xml_is(tag, "navPoint");
    contents->is_in_label |= contents->depth && (xml_is(tag, "a") || xml_is(tag, "navLabel"));
    if (xml_is(tag, "a") || xml_is(tag, "content"))
        contents->href = xml_attribute(tag, xml_is(tag, "a") ? "href" : "src");
    /* Other lists may follow or come first, such as that of the printed pages. */
    if (xml_is(tag, "nav"))
        contents->is_over =
            slice_find(xml_attribute(tag, "type"), SLICE("toc")) == xml_attribute(tag, "type").length;
}

static void end_in_contents(Xml *xml, const Token *tag) {
    Contents *contents = xml->context;
    if (xml_is(tag, "a") || xml_is(tag, "content"))
        write_entry(contents);
    contents->depth -= xml_is(tag, "ol") || xml_is(tag, "navPoint");
}

static void text_in_contents(Xml *xml, const Token *data) {
    Contents *contents = xml->context;
    if (contents->is_in_label)
        xml_write_text(data, &contents->label);
}

void chapter_write_contents(Book *book, Writer *out) {
    char label[512];
    Contents contents = {book, out, .label = writer_over(label, sizeof label)};
    TEMPLATE_WRITE_PLAIN(book->file->templates, out, "contents");
    xml_read(&(Xml){start_in_contents, end_in_contents, text_in_contents, .context = &contents},
             book_read_text(book, book->contents->path), DIALECT_XML);
}
