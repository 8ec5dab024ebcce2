#include "helpers/pictures/heif.h"

#include "base/library.h"
#include "helpers/pictures/heif_tiles.h"

#include <libheif/heif.h>
#include <stdlib.h>

/* clang-format off */
#define HEIF_FUNCTIONS(X) \
    X(heif_init) X(heif_context_alloc) X(heif_context_free) X(heif_context_read_from_memory_without_copy) \
    X(heif_context_get_primary_image_handle) X(heif_context_get_image_handle) X(heif_image_handle_release) \
    X(heif_image_handle_has_alpha_channel) X(heif_image_handle_is_premultiplied_alpha) \
    X(heif_image_handle_get_ispe_width) X(heif_image_handle_get_ispe_height) \
    X(heif_image_handle_get_list_of_thumbnail_IDs) X(heif_image_handle_get_thumbnail) \
    X(heif_image_handle_get_raw_color_profile_size) X(heif_image_handle_get_raw_color_profile) \
    X(heif_image_handle_get_nclx_color_profile) X(heif_nclx_color_profile_free) X(heif_decoding_options_alloc) \
    X(heif_decoding_options_free) X(heif_decode_image) X(heif_image_get_width) X(heif_image_get_height) \
    X(heif_image_get_plane) X(heif_image_release) X(heif_have_decoder_for_format)
/* clang-format on */

static struct { HEIF_FUNCTIONS(LIBRARY_POINTER) } heif;

typedef struct heif_image_handle Handle;

typedef struct {
    Slice bytes;
    struct heif_context *context;
    HeifItem item;
    HeifTiles tiles;
    Output *output;
    struct heif_error error; /* the latest */
} Decoding;

/* Gives NULL, or what to release once `pixels` have been used. */
static struct heif_image *decode_pixels(Decoding *decoding, const Handle *handle, bool is_tile,
                                        Bitmap *pixels) {
    struct heif_image *image = NULL;
    struct heif_decoding_options *options = heif.heif_decoding_options_alloc();
    options->convert_hdr_to_8bit = true;
    options->ignore_transformations = is_tile;
    decoding->error =
        heif.heif_decode_image(handle, &image, heif_colorspace_RGB, heif_chroma_interleaved_RGBA, options);
    heif.heif_decoding_options_free(options);
    if (decoding->error.code)
        return NULL;
    int stride;
    pixels->pixels = (void *)heif.heif_image_get_plane(image, heif_channel_interleaved, &stride);
    pixels->width = heif.heif_image_get_width(image, heif_channel_interleaved);
    pixels->height = heif.heif_image_get_height(image, heif_channel_interleaved);
    pixels->stride = stride / (int)sizeof(uint32_t);
    for (int y = 0; y < pixels->height; y++) {
        output_swap_red_and_blue(bitmap_at(pixels, 0, y), (size_t)pixels->width);
        if (heif.heif_image_handle_is_premultiplied_alpha(handle))
            output_unpremultiply(bitmap_at(pixels, 0, y), (size_t)pixels->width);
    }
    return image;
}

/* libheif crops and turns it. */
static void decode_whole(Decoding *decoding, const Handle *handle) {
    Bitmap pixels;
    struct heif_image *image = decode_pixels(decoding, handle, false, &pixels);
    if (!image)
        return;
    decoding->output->orientation = (Orientation){0};
    output_add_frame(decoding->output, &pixels, 0);
    heif.heif_image_release(image);
}

static void decode_thumbnail(Decoding *decoding, const Handle *handle) {
    heif_item_id id;
    Handle *thumbnail;
    if (!heif.heif_image_handle_get_list_of_thumbnail_IDs(handle, &id, 1) ||
        heif.heif_image_handle_get_thumbnail(handle, id, &thumbnail).code)
        return;
    decode_whole(decoding, thumbnail);
    heif.heif_image_handle_release(thumbnail);
}

static Handle *open_tile(const Decoding *decoding, int index) {
    Handle *handle = NULL;
    uint32_t id = heif_tile_id(decoding->bytes, &decoding->tiles, (uint32_t)index);
    return heif.heif_context_get_image_handle(decoding->context, id, &handle).code ? NULL : handle;
}

/* `x` is where it starts in the band. */
static bool decode_tile(Decoding *decoding, int index, const Bitmap *band, int x) {
    Bitmap tile;
    Handle *handle = open_tile(decoding, index);
    struct heif_image *image = handle ? decode_pixels(decoding, handle, true, &tile) : NULL;
    if (handle)
        heif.heif_image_handle_release(handle);
    if (!image)
        return false;
    Rect part = rect_intersection(rect_moved(bitmap_rect(&tile), x, 0), bitmap_rect(band));
    for (int y = 0; y < part.height; y++)
        memcpy(bitmap_at(band, part.x, y), bitmap_at(&tile, part.x - x, y),
               (size_t)part.width * sizeof(uint32_t));
    heif.heif_image_release(image);
    return true;
}

/* A row of tiles at a time, and only those that are needed. */
static void decode_bands(Decoding *decoding, Size tile, int columns) {
    Output *output = decoding->output;
    Rect needed = output_needed(output);
    Bitmap band = {calloc((size_t)needed.width * (size_t)tile.height, sizeof(uint32_t)), needed.width,
                   tile.height, needed.width};
    bool wants_more = band.pixels;
    for (int row = needed.y / tile.height; wants_more; row++) {
        for (int column = needed.x / tile.width; wants_more && column * tile.width < rect_right(needed);
             column++)
            wants_more = decode_tile(decoding, row * columns + column, &band, column * tile.width - needed.x);
        for (int y = 0; wants_more && y < tile.height; y++)
            wants_more = output_add_row(output, needed.x, row * tile.height + y, bitmap_at(&band, 0, y));
    }
    free(band.pixels);
}

static void read_profile(const Handle *handle, Profile *profile) {
    size_t size = heif.heif_image_handle_get_raw_color_profile_size(handle);
    char *icc = size ? malloc(size) : NULL;
    struct heif_color_profile_nclx *codes = NULL;
    if (icc && !heif.heif_image_handle_get_raw_color_profile(handle, icc).code)
        profile_from_icc(profile, (Slice){icc, size});
    free(icc);
    if (size || heif.heif_image_handle_get_nclx_color_profile(handle, &codes).code)
        return;
    if (codes->color_primaries > heif_color_primaries_unspecified)
        profile_from_primaries(profile,
                               &(Primaries){{codes->color_primary_white_x, codes->color_primary_white_y},
                                            {codes->color_primary_red_x, codes->color_primary_red_y},
                                            {codes->color_primary_green_x, codes->color_primary_green_y},
                                            {codes->color_primary_blue_x, codes->color_primary_blue_y}},
                               0);
    heif.heif_nclx_color_profile_free(codes);
}

/* False if it is not a grid that can be taken apart. */
static bool decode_grid(Decoding *decoding) {
    Handle *first = decoding->tiles.count ? open_tile(decoding, 0) : NULL;
    if (!first)
        return false;
    Size whole = {(int)decoding->item.width, (int)decoding->item.height};
    Size tile = {heif.heif_image_handle_get_ispe_width(first), heif.heif_image_handle_get_ispe_height(first)};
    if (!decoding->output->profile.transform)
        read_profile(first, &decoding->output->profile);
    heif.heif_image_handle_release(first);
    if (tile.width <= 0 || tile.height <= 0)
        return false;
    int columns = (whole.width - 1) / tile.width + 1, rows = (whole.height - 1) / tile.height + 1;
    if ((int64_t)columns * rows != decoding->tiles.count || !output_begin_frame(decoding->output, whole))
        return false;
    decode_bands(decoding, tile, columns);
    output_end_frame(decoding->output, 0);
    return true;
}

static void decode_main_picture(Decoding *decoding) {
    Handle *handle;
    decoding->error = heif.heif_context_read_from_memory_without_copy(decoding->context, decoding->bytes.data,
                                                                      decoding->bytes.length, NULL);
    if (decoding->error.code || heif.heif_context_get_primary_image_handle(decoding->context, &handle).code)
        return;
    read_profile(handle, &decoding->output->profile);
    if (heif.heif_image_handle_has_alpha_channel(handle) || !decode_grid(decoding))
        decode_whole(decoding, handle);
    /* Phones put a small copy first, so a file that is half copied has that at least. */
    if (!decoding->output->reply.frames && decoding->error.code != heif_error_Memory_allocation_error)
        decode_thumbnail(decoding, handle);
    heif.heif_image_handle_release(handle);
}

/* libheif refuses a file that ends inside a box, so it is shown zeros for what is missing. */
static uint64_t claimed_size(Peek *peek, uint64_t size) {
    Span rest = {0, INT32_MAX};
    for (HeifBox box; heif_take_box(peek, &rest, &box) && box.body.end < rest.end;)
        size = box.body.end > size ? box.body.end : size;
    return size;
}

static DecodeFault fault_of(struct heif_error error) {
    if (error.code == heif_error_Memory_allocation_error)
        return DECODE_NO_MEMORY;
    if (error.code != heif_error_Unsupported_feature && error.code != heif_error_Plugin_loading_error)
        return DECODE_OK;
    bool has_both = heif.heif_have_decoder_for_format(heif_compression_HEVC) &&
                    heif.heif_have_decoder_for_format(heif_compression_AV1);
    return has_both ? DECODE_UNKNOWN_KIND : DECODE_LACKS_HEIF_PLUGIN;
}

DecodeFault heif_decode(const PictureFile *file, Output *output) {
    if (!heif.heif_init) {
        if (!library_open("libheif.so.1", HEIF_FUNCTIONS(LIBRARY_NAME), &heif))
            return DECODE_LACKS_HEIF;
        heif.heif_init(NULL);
    }
    Peek peek;
    peek_into_file(&peek, file->descriptor);
    Decoding decoding = {.item = heif_read_item(&peek), .output = output};
    decoding.bytes = picture_file_map(file, claimed_size(&peek, file->size));
    decoding.tiles = heif_tiles_reveal(decoding.bytes, &decoding.item);
    decoding.context = heif.heif_context_alloc();
    decode_main_picture(&decoding);
    heif.heif_context_free(decoding.context);
    picture_file_unmap(decoding.bytes);
    return fault_of(decoding.error);
}
