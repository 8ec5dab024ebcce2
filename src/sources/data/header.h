/* Which line of a table is its header. People put titles and notes above it, and other tables below. */
#pragma once

#include "sources/data/grid.h"

/* The lines before the result are titles and notes. */
const Line *header_find(const Line *first);
/* Where the next table starts, with its title; or NULL. */
const Line *header_find_next_table(const Line *header);
/* As it is at the top of each printed page. */
bool header_is_repeated(const Line *header, const Line *line);
/* An amount, a time or a share, with a sign or a unit of a few bytes. */
bool header_takes_for_number(Slice text);
