/* A page or an area that flies on after the finger has lifted. */
#pragma once

#include "shell/compositor/view.h"

/* Pixels a millisecond, or pixels with their fraction. */
typedef struct {
    double x, y;
} Velocity;

typedef struct {
    View *view;
    Timer timer;
    PlaneId plane;
    Velocity speed, still_to_go;
    int64_t time;
    bool snaps;
} Fling;

void fling_start(Fling *fling, Loop *loop);
/* Does nothing if the speed is too low, unless there is a place to snap to. */
void fling_throw(Fling *fling, View *view, PlaneId plane, Velocity speed);
static inline void fling_stop(Fling *fling) {
    timer_stop(&fling->timer);
}
static inline bool fling_is_moving(const Fling *fling) {
    return timer_is_set(&fling->timer);
}
/* So that the visitor cannot have aimed at anything. */
bool fling_is_fast(const Fling *fling);
