/* A page on a screen: its view, the visitor's fingers on it and the pictures that are on their way, kept in
 * step with its layout. */
#pragma once

#include "view/animations.h"
#include "view/arrivals.h"
#include "view/bypass.h"
#include "view/gestures.h"
#include "view/movement.h"
#include "view/pdf_arrivals.h"
#include "view/playback.h"

/* For stage_hold, while a visitor may be looking. */
enum { PICTURE_PATIENCE = 1000 };

typedef struct {
    /* The owner sets these, or leaves them zero. */
    void (*present)(void *context, const Rect *rects, int count);
    void *present_context;
    Bypass bypass;
    bool waits_for_pictures; /* as a script does, and a screen never */
    Callback before_frame;
    Callback after_layout;  /* of the rest of a long page, or without a picture that was damaged */
    Callback after_answers; /* the page was waiting for a helper, and should be written again */
    Callback after_clip;    /* one has ended */

    View view;
    Gestures gestures;
    Arrivals arrivals;
    PdfArrivals pdf_arrivals;
    Animations animations;
    Movement movement;
    Playback playback;
    Timer hold_timer, retry_timer;
    int64_t entered_at; /* the present layout */
} Stage;

/* `stage` must not move afterwards. */
void stage_start(Stage *stage, Page *page, Loop *loop);

/* Paints and presents what has changed; then finishes laying out a long page, and does so again. */
void stage_show(Stage *stage);
/* Keeps the old frame on the screen until the new one has its pictures, but for no longer than `patience`.
 * With 0, it ends such a wait, and a shorter one never cuts a longer one short. */
void stage_hold(Stage *stage, int64_t patience);

/* Whether the screen still lacks a picture, a page of a PDF, or a frame of a clip. */
bool stage_awaits_pictures(const Stage *stage);

/* Lays the page out again for the links of a PDF, which change no pixel. */
void stage_renew_links(Stage *stage);
void stage_finish_layout(Stage *stage);
/* Call before the page's boxes go: whatever refers to them goes too. */
void stage_leave_layout(Stage *stage);
/* Call when the page has new boxes. */
void stage_enter_layout(Stage *stage);

/* After a change that no selector sees. */
void stage_lay_out(Stage *stage);
/* After a change in the page's marks. */
void stage_apply_changes(Stage *stage);
/* The same, with :focus on `element`, which may be 0. */
void stage_focus(Stage *stage, NodeId element);
