#include "helpers/pictures/stack.h"

#include <stdlib.h>

bool stack_open(PatchStack *stack, Size size) {
    uint32_t *pixels = calloc((size_t)size.width * (size_t)size.height, 2 * sizeof *pixels);
    stack->canvas = stack->saved = (Bitmap){pixels, size.width, size.height, size.width};
    if (pixels)
        stack->saved.pixels = bitmap_at(&stack->canvas, 0, size.height);
    return pixels;
}

void stack_close(PatchStack *stack) {
    free(stack->canvas.pixels);
}

/* Without a source, it clears. */
static void copy_rect(const Bitmap *to, const Bitmap *from, Rect rect) {
    for (int y = rect.y; y < rect_bottom(rect); y++)
        for (int x = rect.x; x < rect_right(rect); x++)
            *bitmap_at(to, x, y) = from ? *bitmap_at(from, x, y) : 0;
}

void stack_begin_patch(PatchStack *stack, Patch patch) {
    patch.rect = rect_intersection(patch.rect, bitmap_rect(&stack->canvas));
    stack->patch = patch;
    if (patch.afterwards == PATCH_IS_UNDONE)
        copy_rect(&stack->saved, &stack->canvas, patch.rect);
}

static uint32_t blended(uint32_t over, uint32_t under) {
    unsigned own = color_alpha(over) * 255, through = color_alpha(under) * (255 - color_alpha(over));
    if (!own || !through)
        return own ? over : under;
    uint32_t result = (own + through) / 255 << 24;
    for (int shift = 0; shift < 24; shift += 8)
        result |= ((over >> shift & 255) * own + (under >> shift & 255) * through) / (own + through) << shift;
    return result;
}

void stack_add_row(PatchStack *stack, int y, const uint32_t *pixels) {
    Rect rect = stack->patch.rect;
    for (int x = 0; y < rect.height && x < rect.width; x++) {
        uint32_t *pixel = bitmap_at(&stack->canvas, rect.x + x, rect.y + y);
        *pixel = stack->patch.replaces ? pixels[x] : blended(pixels[x], *pixel);
    }
}

bool stack_end_patch(PatchStack *stack, Output *output) {
    bool wants_more = output_add_frame(output, &stack->canvas, stack->patch.delay);
    if (stack->patch.afterwards != PATCH_STAYS)
        copy_rect(&stack->canvas, stack->patch.afterwards == PATCH_IS_UNDONE ? &stack->saved : NULL,
                  stack->patch.rect);
    return wants_more;
}
