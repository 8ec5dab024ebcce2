/* The HTML that a PDF becomes. Each of its pages is a picture there. */
#pragma once

#include "formats/format.h"
#include "formats/pdf_survey.h"
#include "formats/pdf_target.h"

/* The address of such a picture is this and the page's number. */
#define PDF_PAGE_PREFIX "#placard-page="

/* The one page of `target`, fitted to the screen. */
PicturePlace pdf_write_slide(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                             Writer *html);
/* Returns the most that it may be magnified. */
double pdf_write_column(const FormatFile *file, const PdfSurvey *survey, const PdfTarget *target,
                        Writer *html);
void pdf_write_contents(const FormatFile *file, Slice outline, Writer *html);

/* As a picture's, for fitting a slide to the screen. */
NaturalSize pdf_natural_size(Paper paper);
