/* The frames of a GIF or an APNG are patches, each laid over what the earlier ones have left. */
#pragma once

#include "helpers/pictures/output.h"

typedef struct {
    Rect rect;
    int delay;
    enum { PATCH_STAYS, PATCH_IS_CLEARED, PATCH_IS_UNDONE } afterwards;
    bool replaces; /* and is not blended */
} Patch;

typedef struct {
    Bitmap canvas, saved;
    Patch patch;
} PatchStack;

/* False if there is no memory. */
bool stack_open(PatchStack *stack, Size size);
void stack_close(PatchStack *stack);

void stack_begin_patch(PatchStack *stack, Patch patch);
/* `y` counts from the patch's top. */
void stack_add_row(PatchStack *stack, int y, const uint32_t *pixels);
/* Gives the frame to `output`, and returns whether another is wanted. */
bool stack_end_patch(PatchStack *stack, Output *output);
