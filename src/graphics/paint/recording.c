#include "graphics/paint/recording.h"

#include "engine/layout/shapes.h"
#include "graphics/paint/frame.h"
#include "graphics/paint/recording_controls.h"
#include "graphics/paint/words.h"

#define SUBTITLE_GROUND 0xC0000000u
#define SUBTITLE_INK 0xFFFFFFFFu

enum { MOST_SUBTITLE_LINES = 6 };

static void paint_poster(const Painter *painter, const Canvas *canvas, const Box *box,
                         const Rounded *content) {
    const Layout *layout = painter->list->layout;
    VideoShape shape = layout_recording(layout, box);
    if (!shape.poster || shape.has_frame)
        return;
    Rect rect = shape_of_picture(layout, box, shape.poster_size);
    Picture poster =
        painter->picture(layout->measurer->picture_context, shape.poster, (Size){rect.width, rect.height});
    if (!painter->only_asks)
        canvas_draw_picture(canvas, &poster, rect, content);
}

/* It is sized by `picture`, and ends a little above `bottom`. */
static void paint_subtitle(const Canvas *canvas, const Typesetter *typesetter, Slice text, Rect picture,
                           int bottom) {
    int size = int_max(13, int_min(picture.height / 20, picture.width / 26)), line_height = size * 4 / 3;
    TextPen pen = {.font = words_font(typesetter, (float)size, 400), .color = SUBTITLE_INK};
    Slice lines[MOST_SUBTITLE_LINES];
    int count = 0;
    while (text.length)
        for (Slice rest = slice_cut(&text, '\n'); rest.length && count < MOST_SUBTITLE_LINES;)
            lines[count++] = words_cut_line(typesetter, pen.font, &rest, picture.width - 2 * size);
    for (int i = 0; i < count; i++) {
        int width = (int)words_width(typesetter, pen.font, lines[i]) + 1;
        int x = picture.x + (picture.width - width) / 2, y = bottom - size / 2 - (count - i) * line_height;
        canvas_fill(canvas, (Rect){x - size / 3, y, width + size / 3 * 2, line_height}, SUBTITLE_GROUND);
        pen.x = x;
        pen.baseline = y + size;
        canvas_draw_text(canvas, typesetter, &pen, lines[i]);
    }
}

static void paint_overlay(const Painter *painter, const Canvas *canvas, const Box *box,
                          const Presentation *presentation, const Rounded *shape) {
    Rect content = shape->rect;
    const Layout *layout = painter->list->layout;
    Rect bar = recording_controls_place(&presentation->controls, content).bar;
    if (*presentation->subtitle) {
        Rect frame = shape_of_frame(layout, box);
        Rect picture = rect_is_empty(frame) ? content : rect_intersection(content, frame);
        paint_subtitle(canvas, &painter->typesetter, slice_of(presentation->subtitle), picture,
                       int_min(rect_bottom(picture), rect_bottom(content) - bar.height));
    }
    recording_controls_paint(canvas, &painter->typesetter, &presentation->controls, shape,
                             tree_html_tag(layout->tree, box->node) == NAME_audio);
}

void recording_paint(const Painter *painter, const Canvas *canvas, const Box *box, uint32_t part) {
    const Layout *layout = painter->list->layout;
    const Presentation *presentation =
        painter->recording(layout->measurer->recording_context, box->metrics->picture.id);
    Rounded content = shape_of_box(layout, box, EDGE_CONTENT);
    if (part == RECORDING_OVERLAY)
        paint_poster(painter, canvas, box, &content);
    if (!presentation || painter->only_asks)
        return;
    Canvas own = canvas_clipped(canvas, content.rect);
    if (part == RECORDING_OVERLAY)
        paint_overlay(painter, &own, box, presentation, &content);
    else if (presentation->frame.size.width)
        frame_paint(&own, &presentation->frame,
                    frame_place(&presentation->frame, shape_of_frame(layout, box)), &content);
}
