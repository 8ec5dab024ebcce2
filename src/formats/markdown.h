/* Markdown, through md4c. */
#pragma once

#include "formats/format.h"

extern const Format format_markdown;
