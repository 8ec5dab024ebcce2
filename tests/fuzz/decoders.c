/* The picture helper's own code, which takes files apart for the libraries and puts their rows together. */
#include "fuzz/rig.h"
#include "helpers/pictures/picture.h"
#include "media/pictures/header.h"

#include <stdlib.h>

enum { WIDTH = 9, HEIGHT = 7, MOST_PIXELS = 256, LARGEST_SIDE = 200 };

HARNESS(pictures) {
    PictureHeader header = {0};
    Peek peek;
    peek_into_memory(&peek, input);
    /* A large picture only takes longer. */
    if (picture_header_read(&peek, &header) != HEADER_FOUND || picture_header_fault(&header) ||
        header.size.width > LARGEST_SIDE || header.size.height > LARGEST_SIDE)
        return;
    Size size = {int_min(WIDTH, header.size.width), int_min(HEIGHT, header.size.height)};
    DecodeRequest request = {size, {0, 0, size.width, size.height}, MOST_PIXELS, .zoom = 1};
    memcpy(request.gamma, rig.engine.gamma, sizeof request.gamma);
    uint32_t *words =
        calloc(frame_words(size) + MOST_PIXELS + 2 * (size_t)LIMIT_ANIMATION_FRAMES, sizeof *words);
    int file = file_in_memory(input);
    picture_decode(file, &request, words);
    close(file);
    free(words);
}
