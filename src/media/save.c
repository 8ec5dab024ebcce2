#include "media/save.h"

#include <errno.h>
#include <png.h>
#include <string.h>

static void give_up(png_structp writer, const char *cause) {
    (void)cause;
    png_longjmp(writer, 1);
}

static bool write_rows(png_structp writer, png_infop info, const Bitmap *bitmap, FILE *file) {
    enum { QUICK_COMPRESSION = 3 };
    if (setjmp(png_jmpbuf(writer)))
        return false;
    png_init_io(writer, file);
    png_set_user_limits(writer, INT32_MAX, INT32_MAX);
    png_set_compression_level(writer, QUICK_COMPRESSION);
    png_set_filter(writer, 0, PNG_FILTER_UP);
    png_set_IHDR(writer, info, (uint32_t)bitmap->width, (uint32_t)bitmap->height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(writer, info);
    png_set_bgr(writer);
    png_set_filler(writer, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < bitmap->height; y++)
        png_write_row(writer, (const png_byte *)bitmap_at(bitmap, 0, y));
    png_write_end(writer, NULL);
    return true;
}

const char *picture_save_png(const Bitmap *bitmap, const char *path) {
    FILE *file = fopen(path, "we");
    if (!file)
        return strerror(errno);
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(writer);
    bool is_written = info && write_rows(writer, info, bitmap, file);
    png_destroy_write_struct(&writer, &info);
    return fclose(file) == 0 && is_written ? NULL : strerror(errno);
}
