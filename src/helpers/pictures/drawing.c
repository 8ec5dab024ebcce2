#include "helpers/pictures/drawing.h"

#include "base/library.h"
#include "helpers/pictures/drawing_mend.h"
#include "media/pictures/svg.h"

#include <errno.h>
#include <stdlib.h>

/* Declared here because librsvg's headers would bring all of GLib's and Cairo's into the build. */
static struct {
    void *(*stream_new)(void);
    void (*stream_add)(void *stream, const void *data, ptrdiff_t length, void *destroy);
    void *(*handle_new)(void *stream, void *base, int flags, void *cancellable, void **error);
    void (*set_dpi)(void *handle, double dpi);
    int (*render_document)(void *handle, void *cairo, const double viewport[4], void **error);
    void (*unref)(void *object);
    void *(*surface_create)(void *pixels, int format, int width, int height, int stride);
    void (*surface_destroy)(void *surface);
    void *(*create)(void *surface);
    void (*translate)(void *cairo, double x, double y);
    void (*destroy)(void *cairo);
} rsvg;

static bool open_library(void) {
    return rsvg.create ||
           library_open(
               "librsvg-2.so.2",
               "g_memory_input_stream_new g_memory_input_stream_add_data rsvg_handle_new_from_stream_sync "
               "rsvg_handle_set_dpi rsvg_handle_render_document g_object_unref cairo_image_surface_create_for_data "
               "cairo_surface_destroy cairo_create cairo_translate cairo_destroy",
               &rsvg);
}

/* The text is these three together. Returns NULL if it is not well-formed. */
static void *parse(Slice start, Slice middle, Slice end) {
    /* Without this, libxml2 refuses an attribute of more than 10 MB. */
    enum { UNLIMITED = 1 };
    void *stream = rsvg.stream_new();
    const Slice parts[] = {start, middle, end};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i].length)
            rsvg.stream_add(stream, parts[i].data, (ptrdiff_t)parts[i].length, NULL);
    void *drawing = rsvg.handle_new(stream, NULL, UNLIMITED, NULL, NULL);
    rsvg.unref(stream);
    return drawing;
}

static void *parse_at_size(Slice text, const DecodeRequest *request) {
    size_t capacity = 2 * text.length + 512;
    Writer start = writer_over(malloc(capacity), capacity);
    if (!start.buffer)
        return NULL;
    Slice rest = svg_write_sized_start(text, request->whole, request->zoom, &start);
    void *drawing = parse(writer_text(&start), rest, SLICE(""));
    if (!drawing) {
        char buffer[4096];
        Writer end = writer_over(buffer, sizeof buffer);
        size_t missing = text.length - drawing_mend(text, &end).length;
        if (end.length && missing < rest.length)
            drawing = parse(writer_text(&start), slice_head(rest, rest.length - missing), writer_text(&end));
    }
    free(start.buffer);
    return drawing;
}

static void draw(void *drawing, Output *output) {
    enum { CAIRO_ARGB32 = 0, CSS_DPI = 96 };
    Size whole = output->request.whole;
    if (!output_begin_frame(output, whole))
        return;
    /* It is drawn at the very size that is wanted, so it goes straight to its place. */
    Bitmap target = output->scaler.upright;
    void *surface =
        rsvg.surface_create(target.pixels, CAIRO_ARGB32, target.width, target.height, target.stride * 4);
    void *cairo = rsvg.create(surface);
    rsvg.set_dpi(drawing, CSS_DPI);
    rsvg.translate(cairo, -output->request.part.x, -output->request.part.y);
    output->has_rows =
        rsvg.render_document(drawing, cairo, (const double[]){0, 0, whole.width, whole.height}, NULL);
    /* librsvg leaves out what it has no memory for, and says nothing. */
    output->has_rows &= errno != ENOMEM;
    rsvg.destroy(cairo);
    rsvg.surface_destroy(surface);
    output_unpremultiply(target.pixels, (size_t)target.width * (size_t)target.height);
    output_end_frame(output, 0);
}

DecodeFault drawing_decode(const PictureFile *file, Output *output) {
    if (!open_library())
        return DECODE_LACKS_RSVG;
    Slice mapped = picture_file_map(file, file->size), text = mapped;
    char *copy = svg_narrow(&text);
    void *drawing = parse_at_size(text, &output->request);
    free(copy);
    picture_file_unmap(mapped);
    if (!drawing)
        return DECODE_DAMAGED;
    draw(drawing, output);
    rsvg.unref(drawing);
    return DECODE_OK;
}
