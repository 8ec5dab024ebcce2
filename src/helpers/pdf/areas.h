/* Rectangles on a page: its links, and where some words stand. media/pdf_protocol.h has their forms. */
#pragma once

#include "base/writer.h"
#include "helpers/pdf/structure.h"

void areas_write_links(const Structure *structure, int page, Writer *out);
void areas_write_labels(const Structure *structure, int page, Writer *out);
/* The words together if they are anywhere, and else the first of them. */
void areas_write_hit(const Structure *structure, int named_page, Slice words, Writer *out);
