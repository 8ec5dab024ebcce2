#include "graphics/paint/recording_controls.h"

#include "graphics/paint/icon.h"
#include "graphics/paint/words.h"
#include "media/playback/recordings.h"

#include <math.h>

typedef struct {
    Color bar, ink, track;
} Palette;

static const Palette over_picture = {0xB8101418u, 0xFFF5F7FAu, 0x59FFFFFFu};
static const Palette on_page = {0xFFF1F3F4u, 0xFF1F2933u, 0x40000000u};

static const Icon play = {
    {8, 5.5f, 18.5f, 12, 8, 18.5f, 8, 5.5f, 9.5f, 15.5f, 16, 12, 9.5f, 8.5f, 11.3f, 13, 13, 12, 10, 10}, {0}};
static const Icon loud = {{3,    9.5f, 7, 9.5f, 12,   5,     12,   19,    7,  14.5f, 3,     14.5f, 3,
                           9.5f, 0,    0, 17,   7.5f, 18.8f, 9.7f, 19.3f, 12, 18.8f, 14.3f, 17,    16.5f},
                          {0}};
static const Icon silent = {{3,    9.5f, 7, 9.5f,  12,   5,     12,    19, 7, 14.5f, 3,    14.5f, 3,
                             9.5f, 0,    0, 16.5f, 9.5f, 21.5f, 14.5f, 0,  0, 21.5f, 9.5f, 16.5f, 14.5f},
                            {0}};

ControlPlaces recording_controls_place(const RecordingControls *controls, Rect box) {
    int side = int_min(controls->finger, int_min(box.height, box.width / 3));
    if (side <= 0)
        return (ControlPlaces){0};
    ControlPlaces places = {.bar = {box.x, rect_bottom(box) - side, box.width, side}};
    int room = box.width - controls->inset - side / 8;
    int time_width = controls->length >= (int64_t)3600 * TICKS_A_SECOND ? 3 : 2;
    int widths[CONTROL_COUNT] = {
        [CONTROL_PLAY] = side,
        [CONTROL_TIME] = room >= time_width * side + 10 * side / 3 ? time_width * side : 0,
        [CONTROL_MUTE] = controls->has_sound ? side : 0,
        [CONTROL_VOLUME] = controls->has_sound && room >= 9 * side ? 5 * side / 2 : 0,
    };
    widths[CONTROL_SEEK] =
        int_max(0, room - side - widths[CONTROL_TIME] - widths[CONTROL_MUTE] - widths[CONTROL_VOLUME]);
    for (int part = 0, x = box.x + controls->inset; part < CONTROL_COUNT; x += widths[part++])
        places.parts[part] = (Rect){x, places.bar.y, widths[part], side};
    return places;
}

static Rect track_of(Rect slider) {
    int margin = slider.height / 3, thickness = int_max(2, slider.height / 12);
    return (Rect){slider.x + margin, slider.y + (slider.height - thickness) / 2, slider.width - 2 * margin,
                  thickness};
}

double recording_controls_share(Rect slider, int x) {
    Rect track = track_of(slider);
    return track.width > 0 ? (double)int_clamp(x - track.x, 0, track.width) / track.width : 0;
}

static void fill_pill(const Canvas *canvas, Rect rect, Color color) {
    Rounded pill = rounded_evenly(rect, int_min(rect.width, rect.height) / 2);
    canvas_fill_rounded(canvas, &pill, NULL, color);
}

static void paint_slider(const Canvas *canvas, const Palette *palette, Rect slider, double share) {
    Rect track = track_of(slider);
    if (track.width <= 0)
        return;
    int done = (int)(track.width * fmin(share, 1)), knob = 3 * track.height + 4;
    fill_pill(canvas, track, palette->track);
    fill_pill(canvas, (Rect){track.x, track.y, done, track.height}, palette->ink);
    fill_pill(canvas, (Rect){track.x + done - knob / 2, track.y - (knob - track.height) / 2, knob, knob},
              palette->ink);
}

static void paint_time(const Canvas *canvas, const Typesetter *typesetter, const RecordingControls *controls,
                       Rect rect, Color color) {
    char buffer[48];
    Writer text = writer_over(buffer, sizeof buffer);
    recording_write_time(controls->position, &text);
    if (controls->length) {
        writer_put(&text, SLICE(" / "));
        recording_write_time(controls->length, &text);
    }
    TextPen pen = {.font = words_font(typesetter, (float)rect.height * 0.29f, 400),
                   .color = color,
                   .baseline = rect.y + rect.height * 61 / 100};
    pen.x = rect.x + (rect.width - words_width(typesetter, pen.font, writer_text(&text))) / 2;
    canvas_draw_text(canvas, typesetter, &pen, writer_text(&text));
}

static void paint_button(const Canvas *canvas, const Icon *icon, Rect rect, Color color) {
    if (rect.width)
        icon_paint(canvas, icon, rect_grown(rect, -rect.height / 5), color);
}

/* A large button in the middle says that this is no photo. */
static void paint_invitation(const Canvas *canvas, Rect box, int side) {
    Rect disc = {box.x + (box.width - side) / 2, box.y + (box.height - side) / 2, side, side};
    fill_pill(canvas, disc, over_picture.bar);
    paint_button(canvas, &play, disc, over_picture.ink);
}

void recording_controls_paint(const Canvas *canvas, const Typesetter *typesetter,
                              const RecordingControls *controls, const Rounded *shape, bool stands_alone) {
    Rect box = shape->rect;
    ControlPlaces places = recording_controls_place(controls, box);
    const Palette *palette = stands_alone ? &on_page : &over_picture;
    const Rect *parts = places.parts;
    if (controls->is_paused && !stands_alone && box.height >= 4 * places.bar.height)
        paint_invitation(canvas, box, 3 * places.bar.height / 2);
    if (rect_is_empty(rect_intersection(places.bar, canvas->clip)))
        return;
    Canvas bar = canvas_clipped(canvas, places.bar);
    if (stands_alone)
        fill_pill(canvas, places.bar, palette->bar);
    else
        canvas_fill_rounded(&bar, shape, NULL, palette->bar);
    paint_button(canvas, controls->is_paused ? &play : &icon_pause, parts[CONTROL_PLAY], palette->ink);
    if (parts[CONTROL_TIME].width)
        paint_time(canvas, typesetter, controls, parts[CONTROL_TIME], palette->ink);
    paint_slider(canvas, palette, parts[CONTROL_SEEK],
                 controls->length ? (double)controls->position / (double)controls->length : 0);
    paint_button(canvas, controls->volume ? &loud : &silent, parts[CONTROL_MUTE], palette->ink);
    paint_slider(canvas, palette, parts[CONTROL_VOLUME], controls->volume / 100.0);
}
