/* Multipart documents: a page that brings its sheets and pictures along, as .mht files do. */
#pragma once

#include "document/formats/format.h"

extern const Format format_multipart;
