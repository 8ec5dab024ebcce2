/* Dashes that the library cannot work out: those given by calc(), or as parts of a shape's pathLength. Rings
 * that show a share are drawn so. */
#pragma once

#include "engine/layout/drawings/drawing_style.h"

/* Declarations that replace the element's own, if it needs any. */
void drawing_dashes_write(const DrawnElement *drawn);
