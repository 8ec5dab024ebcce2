/* Plain text. */
#pragma once

#include "document/formats/format.h"

extern const Format format_text;
