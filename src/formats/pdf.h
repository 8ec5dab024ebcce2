/* PDF, and the office files that become PDF. */
#pragma once

#include "formats/format.h"

extern const Format format_pdf, format_presentation, format_manuscript;

static inline bool format_is_paged(const Format *format) {
    return format == &format_pdf || format == &format_presentation || format == &format_manuscript;
}

static inline PdfFile format_pdf_file(const Format *format, const char *path, const FileInfo *info) {
    if (format == &format_manuscript)
        return pdf_file_at(path, info, FROM_TEXT);
    return pdf_file_at(path, info, format == &format_presentation ? FROM_PRESENTATION : FROM_PDF);
}

/* At which size a page would be shown as a slide. Zero while that is not known, or if it has no such page. */
Size pdf_slide_size(Pdfs *pdfs, const PdfFile *file, int page, Size viewport, bool fills);
