/* LibreOffice, as a library without a window. */
#pragma once

#include "media/pictures/pdf_protocol.h"

#include <stddef.h>

#define KIT_RESULT "result.pdf"

/* Confines this process to the working directory. */
bool kit_confine(size_t memory_limit, const OfficeDesk *desk, uint32_t *sandbox_gaps);
/* Makes KIT_RESULT there from the file `name`. LibreOffice cannot be started twice in a process. */
PdfFault kit_convert(const char *name, OfficeDesk *desk);
