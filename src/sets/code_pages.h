/* The code pages in which Windows writes a zip's names, without saying which. */
#pragma once

#include "base/writer.h"

#include <iconv.h>

typedef enum {
    CODE_PAGE_850,
    CODE_PAGE_437,
    CODE_PAGE_852,
    CODE_PAGE_866,
    CODE_PAGE_932,
    CODE_PAGE_COUNT
} CodePage;
enum { CODE_PAGE_MOST_LANGUAGES = 10 };

typedef struct {
    iconv_t converters[CODE_PAGE_COUNT];
    long scores[CODE_PAGE_COUNT][CODE_PAGE_MOST_LANGUAGES];
} CodePages;

void code_pages_open(CodePages *pages);
void code_pages_close(CodePages *pages);

/* Writes `name` as UTF-8. False if it cannot be in that code page. */
bool code_pages_convert(CodePages *pages, CodePage page, Slice name, Writer *out);

/* The likeliest is the one in which all the names that were weighed look most like words of one language. */
void code_pages_weigh(CodePages *pages, Slice name);
CodePage code_pages_likeliest(const CodePages *pages);
