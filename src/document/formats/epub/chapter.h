/* A book's chapters and its table of contents, as markup for the engine. A place in a book is the fragment
 * "page=CHAPTER&id=ELEMENT". */
#pragma once

#include "document/formats/epub/book.h"

/* Writes it as it is, but with links that lead within the book's file, and with addresses from the book's
 * root. `ending` goes at the end of its body. What it names in vain is reported. */
void chapter_write(Book *book, int number, Slice ending, Writer *out);
void chapter_write_contents(Book *book, Writer *out);
