/* What a partly transparent picture needs behind it, when it is shown alone on a black screen. */
#pragma once

#include "base/bitmap.h"

/* 0 if black will do. `picture` is not premultiplied. */
Color ground_for(const Bitmap *picture);
