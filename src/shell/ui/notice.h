/* A few words, or a list of faults, in a panel over the page. */
#pragma once

#include "shell/ui/overlay.h"

enum { NOTICE_BYTES = 2048, NOTICE_CODE_BYTES = 600 };

typedef struct {
    char text[NOTICE_BYTES]; /* each line is a paragraph */
    /* These two may be set after notice_show. */
    char code[NOTICE_CODE_BYTES]; /* to stand beside it as a QR code */
    Rect below;                   /* on the page; empty for its usual place */
    char report[NOTICE_BYTES];    /* the text whenever there is no other */
    bool is_report, is_of_data;
    Timer timer, report_timer;
    Overlay panel;
    uint64_t fitted_for;
    Size size;
} Notice;

/* `notice` is zeroed, and must not move afterwards. */
void notice_start(Notice *notice, Stage *stage);
/* `text` is translated here. An empty one takes it away. `duration` may be NEVER. */
void notice_show(Notice *notice, Slice text, int64_t duration);
static inline void notice_remove(Notice *notice) {
    notice_show(notice, SLICE(""), NEVER);
}
/* The same for a list of faults, which stays from page to page. */
void notice_report(Notice *notice, Slice text, int64_t duration);
/* Says what is missing from the page, if anything is. */
void notice_tell_of_losses(Notice *notice);
/* Call before each frame. */
void notice_follow(Notice *notice);
