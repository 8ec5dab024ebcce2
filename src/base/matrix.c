#include "base/matrix.h"

#include <math.h>

const Transform space_unchanged = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

static double tidied(double number) {
    return fabs(number) < 1e-12 || isnan(number) ? 0 : fmax(-1e12, fmin(1e12, number));
}

Transform space_times(Transform outer, Transform inner) {
    Transform product;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            double sum = 0;
            for (int i = 0; i < 4; i++)
                sum += outer.at[row][i] * inner.at[i][column];
            product.at[row][column] = tidied(sum);
        }
    }
    return product;
}

Transform space_shift(double x, double y, double z) {
    return (Transform){{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, z}, {0, 0, 0, 1}}};
}

Transform space_scale(double x, double y, double z) {
    return (Transform){{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}};
}

Transform space_turn(double x, double y, double z, double degrees) {
    double length = sqrt(x * x + y * y + z * z);
    if (length == 0)
        return space_unchanged;
    x /= length;
    y /= length;
    z /= length;
    double s = tidied(sin(degrees * M_PI / 180)), c = tidied(cos(degrees * M_PI / 180)), k = 1 - c;
    return (Transform){{{c + x * x * k, x * y * k - z * s, x * z * k + y * s, 0},
                        {x * y * k + z * s, c + y * y * k, y * z * k - x * s, 0},
                        {x * z * k - y * s, y * z * k + x * s, c + z * z * k, 0},
                        {0, 0, 0, 1}}};
}

Transform space_perspective(double distance) {
    Transform space = space_unchanged;
    space.at[3][2] = -1 / fmax(1, distance);
    return space;
}

/* Takes the turn in the plane out of it, and returns that in degrees. */
static double take_turn(Transform *space) {
    bool is_mirrored = space->at[0][0] * space->at[1][1] < space->at[0][1] * space->at[1][0];
    double degrees = is_mirrored ? 0 : atan2(space->at[1][0], space->at[0][0]) * 180 / M_PI;
    *space = space_times(space_turn(0, 0, 1, -degrees), *space);
    return degrees;
}

Transform space_mix(Transform from, Transform to, double share) {
    Transform first = from, second = to, mix;
    double start = take_turn(&first), way = remainder(take_turn(&second) - start, 360);
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            mix.at[row][column] =
                first.at[row][column] + (second.at[row][column] - first.at[row][column]) * share;
    mix = space_times(space_turn(0, 0, 1, start + way * share), mix);
    for (int row = 0; row < 3; row++)
        mix.at[row][3] = from.at[row][3] + (to.at[row][3] - from.at[row][3]) * share;
    return mix;
}

/* Of what is left without that row and that column. */
static double minor_of(const Transform *space, int row, int column) {
    double m[3][3];
    for (int y = 0; y < 3; y++)
        for (int x = 0; x < 3; x++)
            m[y][x] = space->at[y + (y >= row)][x + (x >= column)];
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1]) -
           m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0]) +
           m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
}

bool space_shows_back(Transform space) {
    double determinant = 0;
    for (int column = 0; column < 4; column++)
        determinant += (column % 2 ? -1 : 1) * space.at[0][column] * minor_of(&space, 0, column);
    return minor_of(&space, 2, 2) * determinant < 0;
}

Homography homography_of(Transform space) {
    Homography homography;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            homography.at[row][column] = space.at[row + row / 2][column + column / 2];
    return homography;
}

Homography homography_times(Homography outer, Homography inner) {
    Homography product;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            product.at[row][column] =
                tidied(outer.at[row][0] * inner.at[0][column] + outer.at[row][1] * inner.at[1][column] +
                       outer.at[row][2] * inner.at[2][column]);
    return product;
}

static double cofactor(const Homography *homography, int row, int column) {
    int y1 = (row + 1) % 3, y2 = (row + 2) % 3, x1 = (column + 1) % 3, x2 = (column + 2) % 3;
    return homography->at[y1][x1] * homography->at[y2][x2] - homography->at[y1][x2] * homography->at[y2][x1];
}

bool homography_invert(Homography homography, Homography *inverse) {
    double determinant = 0;
    for (int column = 0; column < 3; column++)
        determinant += homography.at[0][column] * cofactor(&homography, 0, column);
    if (fabs(determinant) < 1e-7)
        return false;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            inverse->at[column][row] = tidied(cofactor(&homography, row, column) / determinant);
    return true;
}

bool homography_keeps_axes(Homography homography) {
    return homography.at[0][1] == 0 && homography.at[1][0] == 0 && homography.at[2][0] == 0 &&
           homography.at[2][1] == 0 && homography.at[2][2] == 1 && homography.at[0][0] >= 0 &&
           fabs(homography.at[0][0] - homography.at[1][1]) < 1e-6;
}

static int within_page(double pixels) {
    const double farthest = 2.0 * LIMIT_PAGE_PIXELS;
    return (int)(pixels < -farthest ? -farthest : pixels < farthest ? pixels : farthest);
}

Rect homography_bounds(const Homography *homography, Rect rect) {
    Place low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    int behind = 0;
    for (int corner = 0; corner < 4; corner++) {
        Place place = {corner % 2 ? rect_right(rect) : rect.x, corner / 2 ? rect_bottom(rect) : rect.y};
        behind += !homography_place(homography, &place);
        /* fmin and fmax would be calls into the library. */
        low = (Place){place.x < low.x ? place.x : low.x, place.y < low.y ? place.y : low.y};
        high = (Place){place.x > high.x ? place.x : high.x, place.y > high.y ? place.y : high.y};
    }
    if (rect_is_empty(rect) || behind == 4)
        return (Rect){0};
    if (behind) {
        low = (Place){-INFINITY, -INFINITY};
        high = (Place){INFINITY, INFINITY};
    }
    return rect_from_edges(within_page(floor(low.x + 1e-6)), within_page(floor(low.y + 1e-6)),
                           within_page(ceil(high.x - 1e-6)), within_page(ceil(high.y - 1e-6)));
}
