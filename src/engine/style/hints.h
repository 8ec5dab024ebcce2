/* HTML's presentational attributes (bgcolor, align, width...) as CSS declarations (HTML, 15.3). */
#pragma once

#include "engine/markup/tree.h"

/* Writes nothing for most elements. Attribute text never reaches `out` unchecked. */
void hints_write(const Tree *tree, NodeId element, Writer *out);
/* The rules that <body link vlink alink> stand for. */
void hints_write_link_rules(const Tree *tree, NodeId body, Writer *out);
