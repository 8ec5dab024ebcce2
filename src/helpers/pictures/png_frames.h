/* PNG and APNG. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault png_decode(const PictureFile *file, Output *output);
/* The same for one that lies inside the file. */
DecodeFault png_decode_at(const PictureFile *file, uint64_t start, Output *output);
