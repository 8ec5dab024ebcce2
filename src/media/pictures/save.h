/* Writing PNG files. */
#pragma once

#include "base/bitmap.h"

/* Returns NULL, or the cause of the failure. */
const char *picture_save_png(const Bitmap *bitmap, const char *path);
