/* EPUB books, reflowed, a chapter at a time. */
#pragma once

#include "formats/format.h"

extern const Format format_epub;
