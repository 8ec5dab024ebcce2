#include "document/formats/pdf_text.h"

#include "document/formats/template.h"

#include <stdio.h>

/* A PDF knows only lines. One that stops well short of the longest ends its paragraph. */
static Slice cut_paragraph(Slice *lines, size_t longest) {
    const char *start = lines->data;
    while (lines->length && 4 * slice_cut(lines, '\n').length >= 3 * longest)
        continue;
    return slice_between(start, lines->data);
}

Viewing pdf_write_text(const FormatFile *file, Slice words, int page, int page_count, Writer *html) {
    char own[16], total[16];
    size_t longest = 0;
    for (Slice lines = words; lines.length;) {
        size_t length = slice_cut(&lines, '\n').length;
        longest = length > longest ? length : longest;
    }
    TEMPLATE_WRITE_PLAIN(file->templates, html, "pdf-text");
    while (words.length)
        TEMPLATE_WRITE(file->templates, html, "paragraph", cut_paragraph(&words, longest));
    snprintf(own, sizeof own, "%d", page);
    snprintf(total, sizeof total, "%d", page_count);
    if (page_count > 1)
        TEMPLATE_WRITE(file->templates, html, "pdf-turner", slice_of(own), slice_of(total),
                       slice_of(page > 1 ? "" : "end"), slice_of(page < page_count ? "" : "end"));
    return (Viewing){.part = page, .turns = true, .has_target = true};
}
