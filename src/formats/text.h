/* Plain text. */
#pragma once

#include "formats/format.h"

extern const Format format_text;
