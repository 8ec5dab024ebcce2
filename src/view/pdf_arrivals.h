/* Keeps the helpers for PDF at work: first at what the screen lacks, then at the questions that were wished
 * for, and then at what it will show next. One page that takes long is left to its lane. */
#pragma once

#include "view/lane.h"
#include "view/view.h"

/* What has come, as bits. */
enum { NEWS_PIXELS = 1, NEWS_LINKS = 2, NEWS_ANSWERS = 4 };

typedef struct {
    Lane lane;
    PictureId page; /* that is waiting for the lane's pixels, or 0 */
    Rect renewed;   /* the part of it to paint then */
} PdfLane;

/* A page that will soon be shown as a slide. */
typedef struct {
    char path[LIMIT_URL_BYTES]; /* empty without one */
    int number;
} NextSlide;

/* It starts zeroed but for its view, and must not move afterwards. */
typedef struct {
    View *view;
    bool is_moving; /* the owner's to set: no link may be renumbered meanwhile */
    bool has_lanes;
    PdfLane lanes[PDF_JOBS];
    Timer progress_timer;
    bool has_answers; /* which the page has not been told of */
    int64_t told_at;
    NextSlide next;
    bool has_looked_ahead;
    Point looked_from;
} PdfArrivals;

/* Has the page drawn when there is nothing else to do, if the file is a PDF. */
void pdf_arrivals_look_ahead(PdfArrivals *arrivals, const char *path, int number);

/* Takes what has come, and starts on the next without waiting for it. Returns the news. */
unsigned pdf_arrivals_advance(PdfArrivals *arrivals);
/* The same, but it waits for one part of a page if any is lacking. */
unsigned pdf_arrivals_wait(PdfArrivals *arrivals);
/* Gets the links of the pages that are seen, which pdf_arrivals_advance does by itself. */
unsigned pdf_arrivals_link(PdfArrivals *arrivals);
/* Whether the screen still lacks something that is not a long way off. */
bool pdf_arrivals_are_due(const PdfArrivals *arrivals);
