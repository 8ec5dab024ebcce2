/* GIF through giflib. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault gif_decode(const PictureFile *file, Output *output);
