#include "helpers/manage/pictures.h"

#include "base/library.h"
#include "helpers/manage/home.h"
#include "helpers/manage/screen.h"
#include "media/pictures/qr.h"

#include <png.h>
#include <pthread.h>
#include <stdlib.h>

#define FUNCTIONS(X) X(png_image_write_to_memory)

static struct { FUNCTIONS(LIBRARY_POINTER) } libpng;

static void open_libpng(void) {
    library_open("libpng16.so.16", FUNCTIONS(LIBRARY_NAME), &libpng);
}

/* The screen's pixels have a fourth byte that means nothing. */
static void drop_fourth_bytes(char *pixels, size_t count) {
    for (size_t i = 1; i < count; i++)
        memmove(pixels + 3 * i, pixels + 4 * i, 3);
}

static void answer_png(Call *call, char *pixels, int width, int height) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)width,
                       .height = (png_uint_32)height,
                       .format = PNG_FORMAT_BGR,
                       .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *packed = malloc(size);
    pthread_once(&once, open_libpng);
    drop_fourth_bytes(pixels, (size_t)width * (size_t)height);
    if (packed && libpng.png_image_write_to_memory &&
        libpng.png_image_write_to_memory(&image, packed, &size, 0, pixels, 0, NULL))
        call_answer(call, MHD_HTTP_OK, "image/png", (Slice){packed, size});
    else
        call_fail(call, MHD_HTTP_INTERNAL_SERVER_ERROR, "the picture cannot be packed");
    free(packed);
}

void pictures_answer_screen(Call *call) {
    Reply reply = screen_ask(FROM_OWNERS_PAGE, SLICE("screenshot"));
    Slice pixels = reply.output, size = slice_cut(&pixels, '\n');
    int width, height;
    if (reply.is_ok && slice_to_integer(slice_cut_word(&size), 1, LIMIT_SCREEN_SIDE, &width) &&
        slice_to_integer(slice_cut_word(&size), 1, LIMIT_SCREEN_SIDE, &height) &&
        pixels.length == (size_t)width * (size_t)height * sizeof(uint32_t))
        answer_png(call, (char *)pixels.data, width, height);
    else
        call_answer(call, MHD_HTTP_CONFLICT, "text/plain; charset=utf-8",
                    reply.is_ok ? SLICE("") : reply.output);
    reply_free(reply);
}

void pictures_write_code(Slice text, Writer *out) {
    enum { MEMORY_BYTES = 256 << 10 };
    Arena memory = arena_over(malloc(MEMORY_BYTES), MEMORY_BYTES, "", &(Ledger){0});
    Bitmap modules = memory.base ? qr_draw(text, &memory) : (Bitmap){0};
    writer_format(out,
                  "\"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' "
                  "shape-rendering='crispEdges' style='background:white'><path d='",
                  modules.width, modules.height);
    for (int y = 0; y < modules.height; y++)
        for (int x = 0; x < modules.width; x++)
            if (!(*bitmap_at(&modules, x, y) & 0xFF))
                writer_format(out, "M%d %dh1v1h-1z", x, y);
    writer_put_string(out, "'/></svg>\"");
    arena_hand_back(&memory);
    free(memory.base);
}
