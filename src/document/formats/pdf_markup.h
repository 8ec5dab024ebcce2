/* The HTML that a PDF becomes. Each of its pages is a picture there. */
#pragma once

#include "document/formats/format.h"
#include "document/formats/pdf_survey.h"
#include "document/formats/pdf_target.h"

/* The one page of `target`, fitted to the screen. */
Viewing pdf_write_slide(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                        Writer *html);
/* Its scale is its width, in screens. */
Viewing pdf_write_column(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                         Writer *html);
void pdf_write_contents(const FormatFile *file, Slice outline, int page_count, Writer *html);
