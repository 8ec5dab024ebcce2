/* A picture's size, from as little of its file as that takes. */
#pragma once

#include "media/pictures/header.h"
#include "sources/sets/content.h"

/* Returns NULL, or why it cannot be shown. */
const char *picture_measure(const DocumentSet *set, const Content *content, PictureHeader *header);
