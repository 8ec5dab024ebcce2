/* JPEG through libjpeg-turbo, which can skip the detail and the parts that the screen would not show. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault jpeg_decode(const PictureFile *file, Output *output);
