/* A touch panel's calibration: an affine map between fractions of the screen, as libinput has it. */
#pragma once

#include "base/diagnostics.h"
#include "base/geometry.h"

typedef struct {
    double matrix[2][3];
} Calibration;

#define CALIBRATION_NONE ((Calibration){{{1, 0, 0}, {0, 1, 0}}})

Point calibration_apply(const Calibration *calibration, Point touched, Size screen);
/* The best fit by least squares. False if the touches lie on a line, or no map takes them near their targets.
 */
bool calibration_fit(Calibration *calibration, const Point *touched, const Point *targets, int count,
                     Size screen);

void calibration_write(const Calibration *calibration, Writer *out);
/* A faulty file is reported as a warning, and leaves `calibration` alone. */
void calibration_read(Calibration *calibration, Source *source, const Diagnostics *diagnostics);
