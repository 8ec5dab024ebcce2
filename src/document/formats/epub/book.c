#include "document/formats/epub/book.h"

#include "engine/markup/lexer.h"
#include "engine/markup/references.h"
#include "platform/memory.h"
#include "sources/data/xml.h"

#include <unistd.h>

/* It is only reserved. */
enum { WORK_BYTES = 64 << 20 };

Slice book_read(Book *book, Slice path, Arena *memory) {
    FileInfo info;
    size_t length = 0;
    path = slice_skip(path, 1);
    if (archive_info(book->archive, path, &info) != LOAD_OK || info.is_folder ||
        info.size >= arena_free_bytes(memory))
        return (Slice){0};
    char *bytes = arena_take_bytes(memory, (size_t)info.size + 1);
    bool is_read = bytes && archive_read(book->archive, path, bytes, (size_t)info.size, &length) == LOAD_OK;
    return is_read ? (Slice){bytes, length} : (Slice){0};
}

Slice book_read_text(Book *book, Slice path) {
    MimePart part = {SLICE("application/xml"), .content = book_read(book, path, &book->memory)};
    Source source = {0};
    if (part.content.data)
        source_read_part(&source, &book->file->reader, &part, book->file->path, &book->memory);
    return source.text;
}

bool book_resolve(Slice base, Slice reference, Location *location) {
    char buffer[LIMIT_URL_BYTES];
    Writer url = writer_over(buffer, sizeof buffer);
    references_decode(reference, REFERENCES_IN_ATTRIBUTE, &url);
    return reference.data && !url.overflowed &&
           location_resolve(location, base, SLICE("/"), writer_text(&url)) && location->scheme == SCHEME_FILE;
}

int book_find_chapter(const Book *book, Slice path) {
    for (int number = 1; number <= book_chapter_count(book); number++)
        if (slice_equal_folded(book_chapter(book, number)->path, path))
            return number;
    return 0;
}

typedef struct {
    Book *book;
    Slice path; /* of the package */
    Slice cover_id, contents_id;
    Map by_id;
    bool is_in_title, is_locked;
} Reading;

static Slice keep_path(Book *book, Slice base, Slice reference) {
    Location location;
    return book_resolve(base, reference, &location) ? arena_copy(&book->memory, slice_of(location.path))
                                                    : SLICE("");
}

static void start_in_container(Xml *xml, const Token *tag) {
    Reading *reading = xml->context;
    if (xml_is(tag, "rootfile") && !reading->path.length)
        reading->path = keep_path(reading->book, SLICE("/"), xml_attribute(tag, "full-path"));
}

static const BookItem *find_item(const Reading *reading, Slice id) {
    uint32_t place = id.length ? map_get(&reading->by_id, slice_hash(id)) : 0;
    return place ? POOL_AT(&reading->book->items, BookItem, place - 1) : NULL;
}

static void add_item(Reading *reading, const Token *tag) {
    Book *book = reading->book;
    BookItem *item = POOL_ADD(&book->items, BookItem);
    if (!item)
        return;
    *item = (BookItem){xml_attribute(tag, "id"), xml_attribute(tag, "media-type"),
                       keep_path(book, reading->path, xml_attribute(tag, "href"))};
    map_put(&reading->by_id, slice_hash(item->id), book->items.count);
    for (Slice words = xml_attribute(tag, "properties"), word; (word = slice_cut_word(&words)).length;) {
        if (slice_is(word, "cover-image"))
            book->cover = item;
        if (slice_is(word, "nav"))
            book->contents = item;
    }
}

static void start_in_package(Xml *xml, const Token *tag) {
    Reading *reading = xml->context;
    Book *book = reading->book;
    const BookItem *chapter = xml_is(tag, "itemref") ? find_item(reading, xml_attribute(tag, "idref")) : NULL;
    BookItem *added = chapter ? POOL_ADD(&book->spine, BookItem) : NULL;
    reading->is_in_title = xml_is(tag, "title") && !book->title.length;
    if (added)
        *added = *chapter;
    else if (xml_is(tag, "item"))
        add_item(reading, tag);
    else if (xml_is(tag, "spine"))
        reading->contents_id = xml_attribute(tag, "toc");
    else if (xml_is(tag, "meta") && slice_is(xml_attribute(tag, "name"), "cover"))
        reading->cover_id = xml_attribute(tag, "content");
}

static void text_in_package(Xml *xml, const Token *data) {
    Reading *reading = xml->context;
    Writer title = writer_in(&reading->book->memory);
    if (!reading->is_in_title)
        return;
    xml_write_text(data, &title);
    reading->book->title = slice_trim(writer_keep(&title, &reading->book->memory));
    reading->is_in_title = false;
}

/* Fonts may be scrambled in one of two public ways, which locks nothing. */
static void start_in_encryption(Xml *xml, const Token *tag) {
    ((Reading *)xml->context)->is_locked |=
        xml_is(tag, "EncryptionMethod") &&
        slice_word_index(xml_attribute(tag, "Algorithm"),
                         "http://www.idpf.org/2008/embedding http://ns.adobe.com/pdf/enc#RC") < 0;
}

#define LOCKED_WITH(name) "it is locked with " name "; ask for a copy without that"

static const char *find_lock(Reading *reading) {
    static const struct {
        const char *file, *cause;
    } schemes[] = {
        {"META-INF/license.lcpl", LOCKED_WITH("Readium LCP, a kind of DRM")},
        {"META-INF/sinf.xml", LOCKED_WITH("Apple's FairPlay DRM")},
        {"META-INF/rights.xml", LOCKED_WITH("Adobe's DRM")},
    };
    Book *book = reading->book;
    xml_read(&(Xml){start_in_encryption, .context = reading},
             book_read_text(book, SLICE("/META-INF/encryption.xml")), DIALECT_XML);
    for (size_t i = 0; i < COUNT_OF(schemes) && reading->is_locked; i++)
        if (archive_info(book->archive, slice_of(schemes[i].file), &(FileInfo){0}) == LOAD_OK)
            return schemes[i].cause;
    return reading->is_locked ? LOCKED_WITH("DRM") : NULL;
}

/* Many books have a cover that no page of theirs shows. */
static void add_cover(Book *book) {
    Slice first = book_read_text(book, book_chapter(book, 1)->path);
    if (slice_find(first, path_name(book->cover->path)) < first.length || !POOL_ADD(&book->spine, BookItem))
        return;
    BookItem *spine = POOL_AT(&book->spine, BookItem, 0);
    memmove(spine + 1, spine, (book->spine.count - 1) * sizeof *spine);
    *spine = *book->cover;
}

static const char *read_package(Book *book) {
    Reading reading = {book, .by_id.arena = &book->memory};
    const char *lock = find_lock(&reading);
    if (lock)
        return lock;
    xml_read(&(Xml){start_in_container, .context = &reading},
             book_read_text(book, SLICE("/META-INF/container.xml")), DIALECT_XML);
    Slice package = reading.path.length ? book_read_text(book, reading.path) : (Slice){0};
    if (!package.length)
        return "it is no EPUB book: it has no package file";
    xml_read(&(Xml){start_in_package, .text = text_in_package, .context = &reading}, package, DIALECT_XML);
    if (!book->spine.count)
        return "the book has no chapters";
    book->cover = book->cover ? book->cover : find_item(&reading, reading.cover_id);
    book->contents = book->contents ? book->contents : find_item(&reading, reading.contents_id);
    if (book->cover && slice_starts_with(book->cover->type, "image/"))
        add_cover(book);
    return book->ledger.exhausted ? "the book has too many parts" : NULL;
}

const char *book_open(Book *book, const FormatFile *file) {
    char path[LIMIT_URL_BYTES];
    FileInfo info;
    *book = (Book){.file = file, .title = SLICE("")};
    string_set(path, sizeof path, slice_of(file->path));
    LoadStatus status = file->part ? LOAD_UNSHOWABLE : set_find(file->reader.set, path, &info);
    if (status != LOAD_OK)
        return load_status_text(status);
    Content content = content_of_file(path, &info);
    const char *cause = N_("it cannot be read");
    int descriptor = content_open(file->reader.set, &content);
    if (descriptor < 0 || !(book->archive = archive_open_descriptor(descriptor, info.size, &cause)))
        return cause;
    book->memory = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "the book", &book->ledger);
    if (!book->memory.base)
        return N_("there is not enough memory");
    book->items = pool_carve(&book->memory, LIMIT_SET_FILES * sizeof(BookItem), sizeof(BookItem), "the book");
    book->spine = pool_carve(&book->memory, LIMIT_PDF_PAGES * sizeof(BookItem), sizeof(BookItem), "the book");
    return read_package(book);
}

void book_close(Book *book) {
    if (book->archive)
        archive_close(book->archive);
    memory_release(book->memory.base, WORK_BYTES);
}
