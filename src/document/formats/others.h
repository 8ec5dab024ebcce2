/* What is recognised, but is no page. */
#pragma once

#include "document/formats/format.h"

extern const Format format_sheet, format_control;
extern const Format format_office, format_spreadsheet, format_artwork, format_footage, format_score;
extern const Format format_program, format_package, format_unshowable;
