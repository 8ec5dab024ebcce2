#include "shell/compositor/fling.h"

#include "engine/scene/snapping.h"
#include "shell/compositor/scrolling.h"

#include <math.h>

enum { DECAY_TIME = 325, SNAP_TIME = 80 };
#define SLOWEST_THROW 0.3
#define FASTEST_THROW 8.0
#define RESTING_SPEED 0.03

static double speed_of(const Fling *fling) {
    return hypot(fling->speed.x, fling->speed.y);
}

/* The speed dies away exponentially, so the distance is the same however slowly frames come. */
static void fly_on(void *context) {
    Fling *fling = context;
    int64_t now = fling->view->all->loop->now;
    double decay = fling->snaps ? SNAP_TIME : DECAY_TIME;
    double kept = exp(-(double)(now - fling->time) / decay);
    double travel = decay * (1 - kept);
    Velocity to_go = {fling->still_to_go.x + fling->speed.x * travel,
                      fling->still_to_go.y + fling->speed.y * travel};
    Point by = {(int)to_go.x, (int)to_go.y};
    fling->time = now;
    fling->speed = (Velocity){fling->speed.x * kept, fling->speed.y * kept};
    fling->still_to_go = (Velocity){to_go.x - by.x, to_go.y - by.y};
    bool is_stuck = (by.x || by.y) && !scrolling_move_plane(fling->view, fling->plane, by);
    if (!is_stuck && speed_of(fling) > RESTING_SPEED)
        timer_set(&fling->timer, FRAME_TIME);
    else if (fling->snaps)
        scrolling_move_plane(fling->view, fling->plane,
                             scrolling_snapped(fling->view, fling->plane, (Point){0}));
}

void fling_start(Fling *fling, Loop *loop) {
    loop_add_timer(loop, &fling->timer, fly_on, fling);
}

static double limited(double speed) {
    return fmax(-FASTEST_THROW, fmin(FASTEST_THROW, speed));
}

void fling_throw(Fling *fling, View *view, PlaneId plane, Velocity speed) {
    fling->view = view;
    fling->plane = plane;
    fling->speed = (Velocity){limited(speed.x), limited(speed.y)};
    fling->still_to_go = (Velocity){0};
    fling->time = fling->view->all->loop->now;
    bool is_thrown = speed_of(fling) >= SLOWEST_THROW;
    fling->snaps = snapping_applies(&fling->view->page->list, plane);
    if (fling->snaps) {
        double time = is_thrown ? DECAY_TIME : 0;
        Point way = scrolling_snapped(fling->view, plane,
                                      (Point){(int)(fling->speed.x * time), (int)(fling->speed.y * time)});
        fling->speed = (Velocity){(double)way.x / SNAP_TIME, (double)way.y / SNAP_TIME};
    }
    if (is_thrown || fling->snaps)
        timer_set(&fling->timer, FRAME_TIME);
}

bool fling_is_fast(const Fling *fling) {
    return fling_is_moving(fling) && speed_of(fling) > SLOWEST_THROW / 3;
}
