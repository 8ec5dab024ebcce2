/* Phones store a photo as a grid of tiles. libheif would put them all together in memory, and Debian 12's
 * cannot be asked for one. It decodes any picture that is not marked as hidden, though. */
#pragma once

#include "media/pictures/heif_boxes.h"

typedef struct {
    uint64_t ids_at; /* in the file, in reading order */
    size_t id_bytes;
    uint32_t count; /* 0 if the main picture is no grid */
} HeifTiles;

/* `mapped` is a private mapping of the file, in which this takes the marks off. */
HeifTiles heif_tiles_reveal(Slice mapped, const HeifItem *item);
uint32_t heif_tile_id(Slice mapped, const HeifTiles *tiles, uint32_t index);
