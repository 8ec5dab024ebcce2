/* PDF, and the office files that become PDF. */
#pragma once

#include "document/formats/format.h"

extern const Format format_pdf, format_presentation, format_manuscript;
