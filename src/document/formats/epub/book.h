/* An EPUB file, as far as its package describes it (EPUB 3.3, sections 4 and 5; and OPF 2.0.1). */
#pragma once

#include "document/formats/format.h"
#include "sources/sets/archive.h"

typedef struct {
    Slice id, type;
    Slice path; /* from the book's root, with a slash before it */
} BookItem;

/* It must not move. */
typedef struct {
    const FormatFile *file;
    Archive *archive;
    Ledger ledger;
    Arena memory;
    Pool items;
    Pool spine; /* of BookItems too: the chapters, in reading order */
    Slice title;
    const BookItem *cover, *contents; /* each may be NULL */
} Book;

/* Returns NULL, or why it cannot be read. It is closed either way. */
const char *book_open(Book *book, const FormatFile *file);
void book_close(Book *book);

static inline int book_chapter_count(const Book *book) {
    return (int)book->spine.count;
}
/* `number` counts from 1. */
static inline const BookItem *book_chapter(const Book *book, int number) {
    return POOL_AT(&book->spine, BookItem, number - 1);
}
/* The number of the chapter at that path, or 0. */
int book_find_chapter(const Book *book, Slice path);

/* These have NULL data if it is not there, or there is no room. The second is in UTF-8. */
Slice book_read(Book *book, Slice path, Arena *memory);
Slice book_read_text(Book *book, Slice path);
/* Where a reference in the file at `base` leads, as it stands in the markup. False if it leaves the book. */
bool book_resolve(Slice base, Slice reference, Location *location);
