/* WebP through libwebp, which scales a still picture as it decodes. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault webp_decode(const PictureFile *file, Output *output);
