#include "screen/calibration.h"

#include <math.h>

#define FORMAT_NAME "placard-calibration"
#define FORMAT_VERSION "1"

Point calibration_apply(const Calibration *calibration, Point touched, Size screen) {
    double x = (double)touched.x / screen.width, y = (double)touched.y / screen.height, mapped[2];
    for (int axis = 0; axis < 2; axis++)
        mapped[axis] = fmax(0, fmin(1, calibration->matrix[axis][0] * x + calibration->matrix[axis][1] * y +
                                           calibration->matrix[axis][2]));
    return (Point){int_min(screen.width - 1, (int)lround(mapped[0] * screen.width)),
                   int_min(screen.height - 1, (int)lround(mapped[1] * screen.height))};
}

bool calibration_fit(Calibration *calibration, const Point *touched, const Point *targets, int count,
                     Size screen) {
    /* Of touched x and y, then target x and y: the means, and the products about them. */
    double mean[4] = {0}, product[2][4] = {{0}};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            const double value[] = {(double)touched[i].x / screen.width, (double)touched[i].y / screen.height,
                                    (double)targets[i].x / screen.width,
                                    (double)targets[i].y / screen.height};
            for (int k = 0; k < 4; k++) {
                if (pass == 0)
                    mean[k] += value[k] / count;
                for (int axis = 0; pass == 1 && axis < 2; axis++)
                    product[axis][k] += (value[axis] - mean[axis]) * (value[k] - mean[k]);
            }
        }
    }
    double determinant = product[0][0] * product[1][1] - product[0][1] * product[0][1];
    if (determinant < 1e-4)
        return false;
    for (int axis = 0; axis < 2; axis++) {
        double *row = calibration->matrix[axis];
        row[0] = (product[0][2 + axis] * product[1][1] - product[1][2 + axis] * product[0][1]) / determinant;
        row[1] = (product[1][2 + axis] * product[0][0] - product[0][2 + axis] * product[0][1]) / determinant;
        row[2] = mean[2 + axis] - row[0] * mean[0] - row[1] * mean[1];
    }
    for (int i = 0; i < count; i++) {
        Point mapped = calibration_apply(calibration, touched[i], screen);
        if (hypot(mapped.x - targets[i].x, mapped.y - targets[i].y) >
            int_min(screen.width, screen.height) / 20.0)
            return false;
    }
    return true;
}

void calibration_write(const Calibration *calibration, Writer *out) {
    writer_put_string(out, FORMAT_NAME " " FORMAT_VERSION "\n");
    for (int axis = 0; axis < 2; axis++)
        writer_format(out, "%.6f %.6f %.6f\n", calibration->matrix[axis][0], calibration->matrix[axis][1],
                      calibration->matrix[axis][2]);
}

void calibration_read(Calibration *calibration, Source *source, const Diagnostics *diagnostics) {
    Calibration read;
    Slice rest = source->text, word = slice_cut_word(&rest);
    bool is_valid = slice_is(word, FORMAT_NAME) && slice_is(word = slice_cut_word(&rest), FORMAT_VERSION);
    for (int i = 0; is_valid && i < 6; i++) {
        Slice number = word = slice_cut_word(&rest);
        is_valid = slice_cut_number(&number, &read.matrix[i / 3][i % 3]) && !number.length;
    }
    if (is_valid)
        *calibration = read;
    else
        diagnostics_report(diagnostics, SEVERITY_WARNING, source, word.data,
                           "expected \"" FORMAT_NAME " " FORMAT_VERSION
                           "\" and six numbers; run \"placard calibrate\" again");
}
