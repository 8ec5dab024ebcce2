/* The links inside an SVG file. */
#pragma once

#include "document/page/files.h"
#include "engine/markup/grammar.h"

/* As drawing_links.h writes them, but with addresses that hold anywhere. They are kept with the files. */
Slice drawing_file_links(PageFiles *files, const PageFile *file, const Grammar *generic_grammar);
