/* EPUB books, reflowed, a chapter at a time. */
#pragma once

#include "document/formats/format.h"

extern const Format format_epub;
