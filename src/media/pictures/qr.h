/* QR codes, through libqrencode, which opens on first use. */
#pragma once

#include "base/arena.h"
#include "base/bitmap.h"

#define QR_PREFIX "placard:qr?text="

/* A pixel for each module, with the quiet zone round them. Without pixels if the text is empty or too long.
 */
Bitmap qr_draw(Slice text, Arena *memory);
