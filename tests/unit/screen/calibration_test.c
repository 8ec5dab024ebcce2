#include "screen/calibration.h"
#include "sources/sets/files.h"
#include "unit/unit.h"

#include <stdlib.h>

static const Size screen = {800, 480};
static const Point targets[] = {{100, 60}, {700, 60}, {700, 420}, {100, 420}, {400, 180}};

/* A resistive panel's axes may be swapped or mirrored, and reach only part of their range. */
static Point as_panel_reports(Point point, int wiring, double reach) {
    double place[] = {(double)point.x / screen.width, (double)point.y / screen.height};
    for (int axis = 0; axis < 2; axis++)
        place[axis] = 0.04 + reach * (wiring >> axis & 1 ? 1 - place[axis] : place[axis]);
    return (Point){(int)(place[wiring >> 2] * screen.width), (int)(place[!(wiring >> 2)] * screen.height)};
}

TEST(calibration_undoes_any_wiring_of_a_panel) {
    for (int round = 0; round < 80; round++) {
        double reach = random_between(75, 95) / 100.0;
        Point touched[5], finger = {random_below(screen.width), random_below(screen.height)};
        for (int i = 0; i < 5; i++)
            touched[i] = as_panel_reports(targets[i], round % 8, reach);
        Calibration calibration;
        assert_true(calibration_fit(&calibration, touched, targets, 5, screen));
        Point mapped = calibration_apply(&calibration, as_panel_reports(finger, round % 8, reach), screen);
        assert_in_range(abs(mapped.x - finger.x) + abs(mapped.y - finger.y), 0, 5);
    }
}

TEST(calibration_refuses_touches_that_do_not_agree) {
    const Point on_a_line[] = {{10, 10}, {20, 20}, {30, 30}, {40, 40}, {50, 50}},
                one_astray[] = {{100, 60}, {700, 60}, {700, 420}, {100, 420}, {500, 280}};
    Calibration calibration;
    assert_false(calibration_fit(&calibration, on_a_line, targets, 5, screen));
    assert_false(calibration_fit(&calibration, one_astray, targets, 5, screen));
}

TEST(a_released_calibration_still_rights_its_mirrored_panel) {
    char text[256];
    Source source = {.text = {text, 0}};
    Calibration calibration = CALIBRATION_NONE;
    assert_int_equal(file_read("tests/released/9b92464/calibration", text, sizeof text, &source.text.length),
                     LOAD_OK);
    calibration_read(&calibration, &source, &(Diagnostics){0});
    Point mapped = calibration_apply(&calibration, (Point){600, 100}, screen);
    assert_in_range(mapped.x, 199, 200);
    assert_in_range(mapped.y, 99, 100);
}
