/* What is recognised, but is no page. */
#pragma once

#include "formats/format.h"

extern const Format format_sheet, format_control;
extern const Format format_office, format_artwork, format_package, format_unshowable;
