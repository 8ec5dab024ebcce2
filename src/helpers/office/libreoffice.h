/* LibreOffice, as a library without a window. */
#pragma once

#include "media/pictures/pdf_protocol.h"

#include <stddef.h>

#define KIT_RESULT "result.pdf"

/* Confines this process to the working directory, and makes KIT_RESULT there from the file `name`. The
 * process is fit for nothing afterwards. */
PdfFault kit_convert(const char *name, size_t memory_limit, OfficeDesk *desk, uint32_t *sandbox_gaps);
