/* BMP and ICO through SDL_image. It reads only whole files, so it is given small ones that are made from
 * parts of the real one. */
#pragma once

#include "helpers/pictures/output.h"

DecodeFault bmp_decode(const PictureFile *file, Output *output);
DecodeFault ico_decode(const PictureFile *file, Output *output);
