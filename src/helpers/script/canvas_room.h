/* Room for canvases' pixels, in the memory that Placard can read. */
#pragma once

#include "helpers/script/host.h"

/* Zeroed. NULL when there is none left. */
void *canvas_room_take(size_t size);
void canvas_room_give_back(void *pixels);
