/* HEIC and AVIF through libheif. */
#pragma once

#include "decoders/output.h"

DecodeFault heif_decode(const PictureFile *file, Output *output);
