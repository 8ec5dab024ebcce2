/* Blend modes (Compositing and Blending 1, 10). */
#pragma once

#include <stdint.h>

/* `source` over the row, with `alpha` 255ths of its strength. */
void blending_apply(uint32_t *row, const uint32_t *source, int mode, uint8_t alpha, int count);
