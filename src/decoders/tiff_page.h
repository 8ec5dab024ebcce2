/* The first page of a TIFF file, through libtiff. */
#pragma once

#include "decoders/output.h"

DecodeFault tiff_decode(const PictureFile *file, Output *output);
