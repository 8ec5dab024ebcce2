#include "screen/screen.h"

#include "platform/memory.h"

SDL_Surface *screen_create_frame(Size size) {
    size_t pitch = (size_t)size.width * sizeof(uint32_t), bytes = pitch * (size_t)size.height;
    void *pixels = memory_reserve(bytes);
    if (!pixels)
        return NULL;
    SDL_Surface *frame = SDL_CreateRGBSurfaceWithFormatFrom(pixels, size.width, size.height, 32, (int)pitch,
                                                            SDL_PIXELFORMAT_RGB888);
    if (!frame)
        memory_release(pixels, bytes);
    return frame;
}

void screen_free_frame(SDL_Surface *frame) {
    if (frame)
        memory_release(frame->pixels, (size_t)frame->pitch * (size_t)frame->h);
    SDL_FreeSurface(frame);
}
