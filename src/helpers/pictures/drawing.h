/* SVG through librsvg, which is given no way to reach another file. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault drawing_decode(const PictureFile *file, Output *output);
