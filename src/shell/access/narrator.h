/* Reads the screen aloud. Before each frame it compares what shows with what it last spoke of, so nothing
 * else has to tell it anything. It has a cursor of its own, which also rests on text. */
#pragma once

#include "shell/access/live_regions.h"
#include "shell/ui/ui.h"

typedef enum { STEP_TO_ANY, STEP_TO_FOCUSABLE, STEP_TO_HEADING } StepKind;

typedef struct {
    Ui *ui;
    Stop *stops; /* NULL while speech is off */
    size_t count;
    uint64_t layout;  /* that they are of */
    size_t cursor;    /* counts from 1; 0 is before the first stop */
    size_t reading;   /* the next to be read on the way to the page's end; 0 if it is not reading */
    bool owes_cursor; /* its stop is still to be said */
    bool is_speaking;

    /* What it last spoke of. */
    uint64_t visit, notice, alert, cover, ring, state;
    NodeId focused, edited;
    size_t value_length;
    uint64_t value;
    LiveRegions regions;
    Speech speech; /* last, since it is large and mostly untouched */
} Narrator;

/* `narrator` is zeroed, and must not move afterwards. */
void narrator_start(Narrator *narrator, Ui *ui);
/* It falls silent, and starts afresh if speech is still on. */
void narrator_forget(Narrator *narrator);
/* Call before each frame, after the rest of the Ui. */
void narrator_follow(Narrator *narrator);

/* The rest is only for while speech is on. */

/* The cursor stays where the reading had got to. */
void narrator_hush(Narrator *narrator);
/* False at the page's end, with the cursor past that. `direction` is 1 or -1. */
bool narrator_step(Narrator *narrator, StepKind kind, int direction);
/* To the page's start with 1, or its end. */
void narrator_enter(Narrator *narrator, int direction);
/* To what lies at a point of the screen. */
void narrator_touch(Narrator *narrator, Point upright);
void narrator_read_on(Narrator *narrator);
/* Says what the cursor is on. */
void narrator_repeat(Narrator *narrator);
