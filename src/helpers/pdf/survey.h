/* The answer to PDF_SURVEY and PDF_PREVIEW. */
#pragma once

#include "base/writer.h"
#include "media/pictures/pdf_protocol.h"

/* `bytes` are those of the open file. The pages after `last_read` are taken to be like that one. */
PdfFault survey_write(Slice bytes, int last_read, Writer *out);
