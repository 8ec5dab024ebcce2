#include "formats/picture.h"

#include "formats/template.h"
#include "layout/drawing_links.h"
#include "media/measure.h"

#include <math.h>

static bool has_picture_header(Sample start) {
    PictureHeader header;
    Peek peek;
    peek_into_memory(&peek, start.bytes);
    picture_header_read(&peek, &header);
    return header.format != FORMAT_NONE;
}

double picture_usual_scale(Size viewport, NaturalSize size, bool fills) {
    double across = (double)viewport.width / size.width, down = (double)viewport.height / size.height;
    return fills ? fmax(across, down) : fmin(across, down);
}

Size picture_scaled(NaturalSize size, double scale) {
    return (Size){(int)fmax(1, fmin(LIMIT_PAGE_PIXELS, round(scale * size.width))),
                  (int)fmax(1, fmin(LIMIT_PAGE_PIXELS, round(scale * size.height)))};
}

PicturePlace picture_place(const FormatFile *file, NaturalSize natural) {
    Size viewport = file->viewport;
    Size usual = picture_scaled(natural, picture_usual_scale(viewport, natural, file->look.fills));
    Size size = file->look.scale > 0 ? picture_scaled(natural, file->look.scale) : usual;
    Point corner = {(viewport.width - size.width) / 2, (viewport.height - size.height) / 2};
    /* What is magnified can be scrolled to, and what only fills the screen cannot. */
    if (file->look.scale > 0)
        corner = (Point){int_max(0, corner.x), int_max(0, corner.y)};
    return (PicturePlace){natural, {corner.x, corner.y, size.width, size.height}, usual, false};
}

Slice picture_style(const FormatFile *file, Rect place, char buffer[PICTURE_STYLE_BYTES]) {
    double zoom = file->zoom;
    Writer style = writer_over(buffer, PICTURE_STYLE_BYTES);
    writer_format(&style, "left:%.3fpx;top:%.3fpx;width:%.3fpx;height:%.3fpx", place.x / zoom, place.y / zoom,
                  place.width / zoom, place.height / zoom);
    if (file->look.fills && file->look.scale == 0)
        writer_put_string(&style, ";position:fixed");
    return writer_text(&style);
}

static void write_alone(const FormatFile *file, Slice url, Rect place, Writer *html) {
    char style[PICTURE_STYLE_BYTES];
    TEMPLATE_WRITE(file->templates, html, "picture", file->name, url, picture_style(file, place, style),
                   file->look.is_in_motion ? SLICE("") : SLICE(DRAWING_SHAPE));
    if (file->look.caption.length && file->look.scale == 0)
        TEMPLATE_WRITE(file->templates, html, "caption", file->look.caption);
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
    if (file->is_framed) {
        TEMPLATE_WRITE(file->templates, &html, "framed-picture", url, SLICE(DRAWING_SHAPE));
    } else {
        markup->picture = picture_place(file, header.size);
        markup->picture.is_drawing = header.format == FORMAT_SVG;
        write_alone(file, url, markup->picture.place, &html);
    }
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
    .extensions = "png apng jpg jpeg jpe jfif gif webp bmp svg tif tiff heic heif hif avif ico",
    .recognise = has_picture_header,
    .convert = convert,
    .write_thumbnail = write_thumbnail,
};
