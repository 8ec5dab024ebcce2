/* Screens of one size that show one picture together. */
#pragma once

#include "base/geometry.h"

/* A zeroed one is a screen by itself. */
typedef struct {
    int columns, rows;
    int part;  /* from 1, along the rows */
    Size gaps; /* between neighbours, in pixels: the picture runs on behind the bezels */
} Wall;

/* Where the whole picture lies, seen from this screen as it hangs. */
static inline Rect wall_place(const Wall *wall, Size screen) {
    if (!wall->part)
        return (Rect){0, 0, screen.width, screen.height};
    Size pitch = {screen.width + wall->gaps.width, screen.height + wall->gaps.height};
    return (Rect){
        -((wall->part - 1) % wall->columns) * pitch.width, -((wall->part - 1) / wall->columns) * pitch.height,
        wall->columns * pitch.width - wall->gaps.width, wall->rows * pitch.height - wall->gaps.height};
}
