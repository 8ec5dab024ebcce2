/* The first page of a TIFF file, through libtiff. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault tiff_decode(const PictureFile *file, Output *output);
