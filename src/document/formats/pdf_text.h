/* A page of a PDF as plain paragraphs, which can be as large as a visitor needs them. */
#pragma once

#include "document/formats/format.h"

/* `words` has the page's lines. */
Viewing pdf_write_text(const FormatFile *file, Slice words, int page, int page_count, Writer *html);
