/* The boxes of a HEIC or AVIF file (ISO/IEC 23008-12), as far as they tell the picture's size and tiles. */
#pragma once

#include "media/pictures/orientation.h"
#include "media/pictures/peek.h"

typedef struct {
    char type[5];
    Span body;
} HeifBox;

/* The file's main picture. */
typedef struct {
    Span meta; /* the boxes that describe all its pictures */
    uint32_t id;
    uint32_t width, height; /* as stored, after cropping; zero if they are not there */
    Orientation orientation;
} HeifItem;

bool heif_is_picture(Peek *peek);
/* Takes the first box of `rest`. False at its end. */
bool heif_take_box(Peek *peek, Span *rest, HeifBox *box);
/* The body of the first box of that type; empty without one. */
Span heif_find_box(Peek *peek, Span within, const char *type);
HeifItem heif_read_item(Peek *peek);
