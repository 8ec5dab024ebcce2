#include "document/formats/epub/epub.h"

#include "document/formats/epub/book.h"
#include "document/formats/epub/chapter.h"
#include "document/formats/extract.h"
#include "document/formats/pdf_target.h"
#include "document/formats/template.h"
#include "sources/sets/archive.h"

/* Before the book's own sheets, which may say otherwise. Its title counts, and not a chapter's. */
static const char beginning[] =
    "<!DOCTYPE html><title>{{0}}</title><style>"
    ":where(html) { font-size: clamp(17px, 2.6vmin + 7px, 40px); line-height: 1.45; color: #1f2933; background: #fbf8f1 }"
    "html { box-sizing: border-box; max-width: 42em; margin: auto; padding: 0.3em 1em }"
    ":where(img, svg, video) { max-width: 100%; max-height: calc(100vh - 6rem); object-fit: contain }"
    ".placard-cover { display: block; width: 100%; height: calc(100vh - 6rem); object-fit: contain }"
    ".placard-turner { display: flex; clear: both; gap: 0.5em; margin: 1em 0 0; font: 0.85rem/2.8 sans-serif; text-indent: 0 }"
    ".placard-turner > * { flex: 1; text-align: center; white-space: nowrap; border-radius: 0.6em }"
    ".placard-turner > a { color: #1f2933 !important; background: #e6e1d5; text-decoration: none !important }"
    "</style>";

static Slice title_of(const Book *book, Arena *memory) {
    return book->title.length ? arena_copy(memory, book->title)
                              : extract_title_from_name(book->file->name, NAME_HAS_EXTENSION, memory);
}

static Slice write_turner(Book *book, int number) {
    Writer out = writer_in(&book->memory);
    writer_put_string(&out, "<div class=\"placard-turner\" dir=\"ltr\">");
    writer_format(&out, number > 1 ? "<a href=\"#page=%d\">\u2039 Previous</a>" : "<span></span>",
                  number - 1);
    writer_put_string(&out,
                      book->contents ? "<a href=\"#" CONTENTS_FRAGMENT "\">Contents</a>" : "<span></span>");
    writer_format(
        &out, number < book_chapter_count(book) ? "<a href=\"#page=%d\">Next \u203A</a>" : "<span></span>",
        number + 1);
    writer_put_string(&out, "</div>");
    return writer_keep(&out, &book->memory);
}

static bool is_named_in(const Pool *parts, Slice path) {
    char buffer[ENCODED_URL_BYTES];
    Slice name = path_name(path), encoded = path_name(location_url(path, buffer));
    for (uint32_t i = 0; i < parts->count; i++) {
        const MimePart *part = POOL_AT(parts, MimePart, i);
        bool is_text = !i || slice_is(part->type, "text/css");
        if (is_text && (slice_find(part->content, encoded) < part->content.length ||
                        (i && slice_find(part->content, name) < part->content.length)))
            return true;
    }
    return false;
}

/* Only what the chapter names is unpacked: its sheets first, since those name more. */
static void add_parts(Book *book, Markup *markup) {
    Arena *memory = book->file->memory;
    markup->parts =
        pool_carve(memory, LIMIT_PARTS * sizeof(MimePart), sizeof(MimePart), "the parts of the file");
    MimePart *part = POOL_ADD(&markup->parts, MimePart);
    if (part)
        *part = (MimePart){.location = SLICE("/"), .content = markup->source.text};
    for (uint32_t i = 0; part && i < 2 * book->items.count; i++) {
        const BookItem *item = POOL_AT(&book->items, BookItem, i % book->items.count);
        char buffer[ENCODED_URL_BYTES];
        if (slice_is(item->type, "text/css") != (i < book->items.count) ||
            slice_ends_with(item->type, "html+xml") || !item->path.length ||
            !is_named_in(&markup->parts, item->path) || !(part = POOL_ADD(&markup->parts, MimePart)))
            continue;
        *part =
            (MimePart){arena_copy(memory, item->type), arena_copy(memory, location_url(item->path, buffer)),
                       .content = book_read(book, item->path, memory)};
    }
}

static Slice anchor_in(Slice fragment) {
    size_t at = slice_find(fragment, SLICE("&id="));
    return slice_skip(fragment, at + strlen("&id="));
}

static void write_chapters(Book *book, Markup *markup) {
    const FormatFile *file = book->file;
    int count = book_chapter_count(book), stated = pdf_target_stated_page(file->fragment),
        number = int_clamp(stated, 1, count);
    bool is_whole = file->look.shows_all_pages;
    markup->viewing = (Viewing){.part = number,
                                .part_count = count,
                                .turns = !is_whole && !file->is_framed,
                                .has_target = stated == number,
                                .anchor = arena_copy(file->memory, anchor_in(file->fragment))};
    Slice title = title_of(book, file->memory),
          turner = is_whole || file->look.is_slide ? SLICE("") : write_turner(book, number);
    Writer html = format_begin_html(file);
    template_fill(slice_of(beginning), &title, 1, &html);
    for (int each = is_whole ? 1 : number; each <= (is_whole ? count : number) && !html.overflowed; each++)
        chapter_write(book, each, turner, &html);
    format_end_html(file, &html, markup);
    markup->syntax = SYNTAX_XHTML;
    add_parts(book, markup);
}

static void write_contents(Book *book, Markup *markup) {
    const FormatFile *file = book->file;
    Slice title = title_of(book, file->memory);
    Writer html = format_begin_html(file);
    TEMPLATE_WRITE(file->templates, &html, "parts", title, SLICE(""));
    chapter_write_contents(book, &html);
    format_end_html(file, &html, markup);
    markup->is_own = markup->viewing.has_target = true;
}

static bool convert(const FormatFile *file, Markup *markup) {
    Book book;
    markup->cause = book_open(&book, file);
    if (!markup->cause && book.contents && slice_is(file->fragment, CONTENTS_FRAGMENT))
        write_contents(&book, markup);
    else if (!markup->cause)
        write_chapters(&book, markup);
    book_close(&book);
    return !markup->cause;
}

static Slice read_words(Book *book, Arena *memory) {
    Writer words = writer_in(memory);
    for (int number = 1; number <= book_chapter_count(book) && !words.overflowed; number++) {
        const BookItem *chapter = book_chapter(book, number);
        size_t mark = book->memory.used;
        Slice text =
            slice_starts_with(chapter->type, "image/") ? SLICE("") : book_read_text(book, chapter->path);
        if (text.length)
            writer_put(&words, extract_from_markup(text, SYNTAX_XHTML, (HiddenText){0}, &book->memory).text);
        writer_put_byte(&words, PAGE_BREAK);
        arena_rewind(&book->memory, mark);
    }
    return writer_keep(&words, memory);
}

static Extract extract(const FormatFile *file) {
    Extract extract = {.title = SLICE(""), .text = SLICE("")};
    Book book;
    if (!book_open(&book, file)) {
        extract.title = arena_copy(file->memory, book.title);
        extract.text = file->wants_words ? read_words(&book, file->memory) : SLICE("");
    }
    book_close(&book);
    return extract;
}

static const char *find_fault(const FormatFile *file) {
    Book book;
    const char *fault = book_open(&book, file);
    book_close(&book);
    return fault;
}

/* Writing a chapter reports what it lacks. */
static void check(const FormatFile *file) {
    Book book;
    bool is_open = !book_open(&book, file);
    for (int number = 1; is_open && number <= book_chapter_count(&book); number++)
        chapter_write(&book, number, SLICE(""), &(Writer){0});
    book_close(&book);
}

static bool is_book(Sample start) {
    enum { MARK_WITHIN = 128 };
    Slice head = slice_head(start.bytes, MARK_WITHIN);
    return archive_starts(head) && slice_find(head, SLICE("application/epub+zip")) < head.length;
}

const Format format_epub = {
    .media_types = "application/epub+zip",
    .extensions = "epub",
    .recognise = is_book,
    .role = ROLE_REFERENCE,
    .viewer = {PAGING_PARTS, .check = check},
    .convert = convert,
    .extract = extract,
    .find_fault = find_fault,
};
