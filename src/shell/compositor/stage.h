/* The compositor: the views on a screen, the visitor's fingers on them, and the turn in which each frame is
 * made.
 */
#pragma once

#include "shell/compositor/bypass.h"
#include "shell/compositor/display.h"
#include "shell/compositor/gestures.h"
#include "shell/compositor/playback.h"
#include "shell/compositor/thumbnail.h"

/* For stage_hold, while a visitor may be looking. */
enum { PICTURE_PATIENCE = 1000 };

typedef struct {
    /* The owner sets these, or leaves them zero. */
    void (*present)(void *context, const Rect *rects, int count);
    void *present_context;
    Bypass bypass;
    Callback follow_zones, before_frame; /* in that order */
    Callback after_layout;    /* of the page: of its rest, with new data, or without a damaged picture */
    Callback after_answers;   /* the page was waiting for a helper, and should be written again */
    Callback after_recording; /* one has ended */

    bool (*follow_scripts)(void *scripts); /* returns whether a document has been replaced */
    void *scripts;
    int64_t held_until; /* the screen stays as it is for them */

    Display display;
    Views views;
    View view; /* the page's */
    Thumbnail thumbnail;
    Gestures gestures;
    Playback playback;
    Timer frame_timer, data_timer, hold_timer;
    bool holds_for_script;
    int64_t entered_at; /* the page's present layout */
} Stage;

/* Takes the page over. `stage` must not move afterwards. It shows nothing until it has a screen. */
void stage_start(Stage *stage, Page *page, Loop *loop);
void stage_close(Stage *stage);
/* The page gets all of it. False when there is no memory to rotate in. */
bool stage_attach(Stage *stage, Bitmap screen, int degrees);
/* Closes a view that a finger may be on. */
void stage_close_view(Stage *stage, View *view);
/* Nothing that is on the screen can be kept. */
void stage_invalidate(Stage *stage);

/* Keeps the old frame on the screen until the new one has its pictures, but for no longer than `patience`.
 * With 0, it ends such a wait, and a shorter one never cuts a longer one short. */
void stage_hold(Stage *stage, int64_t patience);
/* Whether the screen still lacks a picture, a page of a PDF, or a frame of a recording. */
bool stage_awaits_pictures(const Stage *stage);
/* Reads those documents in zones again whose files have changed. */
void stage_renew_zones(Stage *stage);

/* The rest is about the page. */

/* Lays it out again for the links of a PDF, which change no pixel. */
void stage_renew_links(Stage *stage);
void stage_finish_layout(Stage *stage);
/* Call before its boxes go: whatever refers to them goes too. */
void stage_leave_layout(Stage *stage);
/* Call when it has new boxes. */
void stage_enter_layout(Stage *stage);

/* After a change that no selector sees. */
void stage_lay_out(Stage *stage);
/* After a change in its marks. */
void stage_apply_changes(Stage *stage);
/* The same, with :focus on `element`, which may be 0. */
void stage_focus(Stage *stage, NodeId element);

/* For the page that has just been loaded. It does nothing without motion, or on a dark screen. */
void stage_begin_transition(Stage *stage, Transition transition);
