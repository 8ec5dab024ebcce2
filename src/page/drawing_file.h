/* The links inside an SVG file. */
#pragma once

#include "markup/grammar.h"
#include "page/files.h"

/* As drawing_links.h writes them, but with addresses that hold anywhere. They are kept with the files. */
Slice drawing_file_links(PageFiles *files, const PageFile *file, const Grammar *generic_grammar);
