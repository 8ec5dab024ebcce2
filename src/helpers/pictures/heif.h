/* HEIC and AVIF through libheif. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault heif_decode(const PictureFile *file, Output *output);
