/* GIF through giflib. */
#pragma once

#include "decoders/output.h"

DecodeFault gif_decode(const PictureFile *file, Output *output);
