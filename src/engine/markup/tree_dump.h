/* `dump tree`: the tree in the notation of the html5lib tree-construction tests. */
#pragma once

#include "engine/markup/tree.h"

void tree_dump_write(const Tree *tree, Arena scratch, Writer *out);
