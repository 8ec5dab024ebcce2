/* What a script may read of the layout (CSSOM View). `scroll` is the page's. */
#pragma once

#include "document/scripting/mirror.h"

/* The answer to GEOMETRY. dom/geometry.js names its numbers. */
Message geometry_of(Mirror *mirror, NodeId element, Point scroll, bool wants_overflow);

/* The topmost element at a point of the page. */
NodeId geometry_element_at(const Page *page, Point point, Point scroll);

/* The plane in which the element scrolls its content, or 0. */
PlaneId geometry_scroller(Mirror *mirror, NodeId element);

/* A measure of how much there is to see, in about letters. */
size_t geometry_visible_amount(const Page *page);
