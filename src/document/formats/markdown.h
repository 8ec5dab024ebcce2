/* Markdown, through md4c. */
#pragma once

#include "document/formats/format.h"

extern const Format format_markdown;
