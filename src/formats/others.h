/* What is recognised, but is no page. */
#pragma once

#include "formats/format.h"

extern const Format format_sheet, format_control, format_unshowable;
