/* A few words, or a list of faults, in a panel over the page. */
#pragma once

#include "paint/glyphs.h"

enum { NOTICE_BYTES = 2048, NOTICE_CODE_BYTES = 600 };

/* Returns where it goes, and paints it unless `canvas` is NULL. Each line of `text` is a paragraph. Unless
 * `code` is empty, it stands beside them as a QR code. */
Rect notice_paint(const Canvas *canvas, const Typesetter *typesetter, Size viewport, Slice text, Slice code);
