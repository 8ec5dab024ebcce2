#include "engine/layout/drawings/drawing_path.h"

#include <math.h>

enum { CURVE_STEPS = 8, ARC_STEPS = 24, FARTHEST = 10000000 };

static double bounded(double number) {
    return fmax(-FARTHEST, fmin(FARTHEST, number));
}

void pen_line_to(Pen *pen, Place place) {
    Matrix matrix = pen->matrix;
    pen->length += pen->has_begun ? hypot(place.x - pen->at.x, place.y - pen->at.y) : 0;
    pen->first = pen->has_begun ? pen->first : place;
    pen->has_begun = true;
    pen->at = place;
    writer_format(pen->out, "%.3f,%.3f ", bounded(matrix.a * place.x + matrix.c * place.y + matrix.e),
                  bounded(matrix.b * place.x + matrix.d * place.y + matrix.f));
}

static Place turned(Place place, double angle) {
    return (Place){place.x * cos(angle) - place.y * sin(angle), place.x * sin(angle) + place.y * cos(angle)};
}

static Place between(Place from, Place to, double share) {
    return (Place){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

void pen_arc(Pen *pen, const Arc *arc) {
    for (int step = 1; step <= ARC_STEPS; step++) {
        double angle = arc->start + arc->sweep * step / ARC_STEPS;
        Place offset = turned((Place){arc->radii.x * cos(angle), arc->radii.y * sin(angle)}, arc->tilt);
        pen_line_to(pen, (Place){arc->centre.x + offset.x, arc->centre.y + offset.y});
    }
}

/* `numbers` are the radii, the tilt and the two flags. It is solved where the ellipse is a circle of
 * radius 1. */
static void arc_to(Pen *pen, const double numbers[5], Place end) {
    Arc arc = {.radii = {fabs(numbers[0]), fabs(numbers[1])}, .tilt = numbers[2] * M_PI / 180};
    Place middle = between(pen->at, end, 0.5);
    Place half = turned((Place){pen->at.x - middle.x, pen->at.y - middle.y}, -arc.tilt);
    half = (Place){half.x / arc.radii.x, half.y / arc.radii.y};
    double length = hypot(half.x, half.y), growth = fmax(1, length);
    if (isfinite(length) && length > 0) {
        double side = (numbers[3] != numbers[4] ? 1 : -1) * sqrt(fmax(0, 1 - length * length)) / length;
        Place centre = {side * half.y, -side * half.x};
        arc.start = atan2(half.y - centre.y, half.x - centre.x);
        arc.sweep = fmod(atan2(-half.y - centre.y, -half.x - centre.x) - arc.start + 2 * M_PI, 2 * M_PI);
        arc.sweep -= numbers[4] == 0 ? 2 * M_PI : 0;
        centre = turned((Place){centre.x * arc.radii.x, centre.y * arc.radii.y}, arc.tilt);
        arc.centre = (Place){middle.x + centre.x, middle.y + centre.y};
        arc.radii = (Place){arc.radii.x * growth, arc.radii.y * growth};
        pen_arc(pen, &arc);
    }
    pen_line_to(pen, end);
}

static void curve_to(Pen *pen, Place first, Place second, Place end) {
    Place start = pen->at;
    for (int step = 1; step <= CURVE_STEPS; step++) {
        double t = (double)step / CURVE_STEPS;
        Place middle = between(first, second, t);
        pen_line_to(pen, between(between(between(start, first, t), middle, t),
                                 between(middle, between(second, end, t), t), t));
    }
}

/* An arc's flags are one digit each, and need nothing between them. */
static bool take_numbers(Slice *rest, char command, double numbers[7]) {
    static const char commands[] = "mlthvsqca", counts[] = {2, 2, 2, 1, 1, 4, 4, 6, 7};
    const char *known = command ? strchr(commands, command) : NULL;
    for (int i = 0; known && i < counts[known - commands]; i++) {
        while (rest->length && (ascii_is_space(rest->data[0]) || rest->data[0] == ','))
            *rest = slice_skip(*rest, 1);
        Slice text = command == 'a' && (i == 3 || i == 4) ? slice_head(*rest, 1) : *rest;
        if (!drawing_take_number(&text, &numbers[i]))
            return false;
        *rest = slice_between(text.data, slice_end(*rest));
    }
    return known;
}

typedef struct {
    Pen *pen;
    Place part_start;
    Place control; /* the last curve's; after anything else, where the pen is */
} PathState;

static void move_to(Pen *pen, Place place) {
    double length = pen->length;
    pen_line_to(pen, place);
    pen->length = length;
}

static void end_part(PathState *path) {
    if (!path->pen->has_begun)
        return;
    move_to(path->pen, path->part_start);
    move_to(path->pen, path->pen->first);
}

static void obey(PathState *path, char command, bool is_relative, const double n[7]) {
    Pen *pen = path->pen;
    Place from = pen->at, base = is_relative ? from : (Place){0};
    Place one = {base.x + n[0], base.y + n[1]}, two = {base.x + n[2], base.y + n[3]};
    Place mirrored = between(path->control, from, 2);
    switch (command) {
    case 'm':
        end_part(path);
        move_to(pen, path->part_start = one);
        break;
    case 'l': pen_line_to(pen, one); break;
    case 'h': pen_line_to(pen, (Place){one.x, from.y}); break;
    case 'v': pen_line_to(pen, (Place){from.x, base.y + n[0]}); break;
    case 'c': curve_to(pen, one, path->control = two, (Place){base.x + n[4], base.y + n[5]}); return;
    case 's': curve_to(pen, mirrored, path->control = one, two); return;
    case 'q':
    case 't': {
        Place end = command == 'q' ? two : one;
        path->control = command == 'q' ? one : mirrored;
        curve_to(pen, between(from, path->control, 2.0 / 3), between(end, path->control, 2.0 / 3), end);
        return;
    }
    default: arc_to(pen, n, (Place){base.x + n[5], base.y + n[6]}); break;
    }
    path->control = pen->at;
}

void pen_follow_path(Pen *pen, Slice data) {
    PathState path = {.pen = pen};
    char letter = 0;
    while ((data = slice_trim_start(data)).length && !pen->out->overflowed) {
        if (ascii_is_letter(data.data[0])) {
            letter = data.data[0];
            data = slice_skip(data, 1);
        }
        char command = ascii_lower(letter);
        double numbers[7] = {0};
        if (command == 'z') {
            pen_line_to(pen, path.control = path.part_start);
            letter = 0;
            continue;
        }
        if (!take_numbers(&data, command, numbers))
            break;
        obey(&path, command, letter == command, numbers);
        /* More numbers after a move draw lines. */
        if (command == 'm')
            letter = letter == 'm' ? 'l' : 'L';
    }
    end_part(&path);
}
