#include "formats/picture.h"

#include "formats/template.h"
#include "media/measure.h"

#include <math.h>

static bool has_picture_header(Sample start) {
    PictureHeader header;
    picture_header_read(start.bytes, &header);
    return header.format != FORMAT_NONE;
}

Rect picture_place(Size viewport, NaturalSize size) {
    double scale = fmin((double)viewport.width / size.width, (double)viewport.height / size.height);
    int width = int_max(1, (int)lround(scale * size.width));
    int height = int_max(1, (int)lround(scale * size.height));
    return (Rect){(viewport.width - width) / 2, (viewport.height - height) / 2, width, height};
}

static void write_fitted(const FormatFile *file, Slice url, NaturalSize size, Writer *html) {
    Rect place = picture_place(file->viewport, size);
    double zoom = file->zoom;
    char buffer[160];
    Writer style = writer_over(buffer, sizeof buffer);
    writer_format(&style, "left:%.3fpx;top:%.3fpx;width:%.3fpx;height:%.3fpx", place.x / zoom, place.y / zoom,
                  place.width / zoom, place.height / zoom);
    TEMPLATE_WRITE(file->templates, html, "picture", path_name(slice_of(file->path)), url,
                   writer_text(&style));
}

static bool convert(const FormatFile *file, Markup *markup) {
    PictureHeader header;
    Content content = content_of_file(file->path, &file->info);
    markup->cause = picture_measure(file->reader.set, &content, &header);
    if (markup->cause)
        return false;
    char buffer[ENCODED_URL_BYTES];
    Slice url = location_url(slice_of(file->path), buffer);
    Writer html = format_begin_html(file);
    if (file->is_framed)
        TEMPLATE_WRITE(file->templates, &html, "framed-picture", url);
    else
        write_fitted(file, url, header.size, &html);
    format_end_html(file, &html, markup);
    markup->is_own = !file->is_framed;
    return true;
}

static void write_thumbnail(const FormatFile *file, Slice url, Writer *out) {
    TEMPLATE_WRITE(file->templates, out, "face-picture", url);
}

const Format format_picture = {
    .kind = KIND_PICTURE,
    .media_types = "image/",
    .extensions = "png jpg jpeg jpe jfif gif webp bmp svg",
    .recognise = has_picture_header,
    .convert = convert,
    .write_thumbnail = write_thumbnail,
};
