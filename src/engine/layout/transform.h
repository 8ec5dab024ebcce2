/* Transforms (CSS Transforms 1 and 2).
 *
 * One that stands still and only moves or scales is applied to the boxes, and their text is set again at the
 * new size, so it stays sharp and costs nothing more. Any other is a transform: the boxes stay where they
 * are, and their plane says where they are seen. */
#pragma once

#include "base/matrix.h"
#include "engine/layout/box.h"

/* Applies those of the first kind. */
void transform_apply(Layout *layout);

bool transform_needs_plane(const Layout *layout, const Box *box);
/* From where the box is to where it is seen in its parent. False while it has turned a hidden back. */
bool transform_homography(const Layout *layout, const Box *box, Homography *homography);
/* Of an element inside an SVG drawing. */
Homography transform_in_drawing(const Names *names, const Style *style, Size view_box);
/* How much nearer to the viewer it is than a parent that keeps its depth; else 0. */
double transform_depth(const Layout *layout, const Box *box);
