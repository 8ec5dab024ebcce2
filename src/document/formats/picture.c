#include "document/formats/picture.h"

#include "document/formats/template.h"
#include "engine/layout/drawings/drawing_links.h"
#include "media/pictures/measure.h"

#include <math.h>

static bool has_picture_header(Sample start) {
    PictureHeader header;
    Peek peek;
    peek_into_memory(&peek, start.bytes);
    picture_header_read(&peek, &header);
    return header.format != FORMAT_NONE;
}

static double usual_scale(Size viewport, NaturalSize size, bool fills) {
    double across = (double)viewport.width / size.width, down = (double)viewport.height / size.height;
    return fills ? fmax(across, down) : fmin(across, down);
}

static Size scaled(NaturalSize size, double scale) {
    return (Size){(int)fmax(1, fmin(LIMIT_PAGE_PIXELS, round(scale * size.width))),
                  (int)fmax(1, fmin(LIMIT_PAGE_PIXELS, round(scale * size.height)))};
}

Viewing picture_place(const FormatFile *file, NaturalSize natural) {
    /* A photo has nothing to show past its own pixels, but fingers overshoot, and small print wants more. */
    enum { ANY_PICTURE = 8, OWN_PIXELS = 2 };
    Size viewport = file->viewport;
    double usual = usual_scale(viewport, natural, file->look.fills);
    Size size = scaled(natural, file->look.scale > 0 ? file->look.scale : usual);
    Point corner = {(viewport.width - size.width) / 2, (viewport.height - size.height) / 2};
    /* What is magnified can be scrolled to, and what only fills the screen cannot. */
    if (file->look.scale > 0)
        corner = (Point){int_max(0, corner.x), int_max(0, corner.y)};
    return (Viewing){.usual_scale = usual,
                     .largest_scale = fmax(OWN_PIXELS, ANY_PICTURE * usual),
                     .place = {corner.x, corner.y, size.width, size.height},
                     .unmagnified = scaled(natural, usual)};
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
        enum { DRAWING_MAGNIFICATION = 1000 };
        markup->viewing = picture_place(file, header.size);
        if (header.format == FORMAT_SVG)
            markup->viewing.largest_scale = DRAWING_MAGNIFICATION * markup->viewing.usual_scale;
        write_alone(file, url, markup->viewing.place, &html);
    }
    format_end_html(file, &html, markup);
    markup->is_own = !file->is_framed;
    return true;
}

static void check(const FormatFile *file) {
    Pictures *pictures = file->helpers.pictures;
    Content content = content_of_file(file->path, &file->info);
    uint64_t key = hash_mix(slice_hash(slice_of(file->path)), file->info.version);
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    const char *fault = picture_measure(file->reader.set, &content, &(PictureHeader){0});
    if (!fault)
        pictures_decode(pictures, JOB_FOR_SCREEN,
                        (PictureOrder){{hash_pair(key, 0), key, {16, 16}, 1}, .content = &content});
    jobs_wait_for_all(pictures->jobs);
    const PictureFailure *failure = pictures_failure(pictures, key);
    writer_put_string(&cause, fault ? fault : "it ");
    if (failure)
        decode_write_fault(failure->fault, pictures->jobs->rules, &cause);
    if (fault || failure)
        diagnostics_report(file->reader.diagnostics, SEVERITY_WARNING,
                           &(Source){.name = slice_of(file->path)}, NULL, N_("cannot show the picture: %s"),
                           writer_string(&cause));
}

static void write_thumbnail(const FormatFile *file, Slice url, Writer *out) {
    TEMPLATE_WRITE(file->templates, out, "face-picture", url);
}

const Format format_picture = {
    .kind = KIND_PICTURE,
    .role = ROLE_SLIDE,
    .viewer = {PAGING_NEIGHBOURS, .is_pixels = true, .check = check},
    .media_types = "image/",
    .extensions = "png apng jpg jpeg jpe jfif gif webp bmp svg tif tiff heic heif hif avif ico",
    .recognise = has_picture_header,
    .convert = convert,
    .write_thumbnail = write_thumbnail,
};
