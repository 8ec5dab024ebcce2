/* A presentation's plan: what its PDF cannot say. The helper for office files writes it behind the PDF that
 * it has made, and the helper for PDFs gives it as the end of a survey. For any other PDF that helper writes
 * one from the pages' own times and transitions.
 *
 * A slide with builds has a page of the PDF for each of its steps. The first pages are the slides that are
 * not hidden, each at its last step, and all other steps follow them. The lines have tabs between their
 * fields:
 *
 *     deck   slides  flags
 *     step   page  slide  next  time  shares  flags  transition  milliseconds
 *     medium page  slide  kind  flags  x  y  width  height  size  name
 *     loss   text
 *
 * A slide starts at the first step that names it, and a hidden one counts as the slide before it. `next` is
 * the page that follows, or 0 for the next slide. `time` is in milliseconds, and 0 where the file gives none;
 * the usual time is then divided by `shares`. A medium lies in PDF_UNITS, and is a member of the file's zip
 * unless its size is 0. */
#pragma once

enum { DECK_LOOPS = 1, DECK_IS_KIOSK = 2 };

enum {
    STEP_ADVANCES_ON_TAP = 1,
    STEP_IS_PASSING = 2, /* it only waits for a timed effect */
    STEP_AWAITS_MEDIA = 4
};

typedef enum { MEDIUM_VIDEO, MEDIUM_SOUND, MEDIUM_ANIMATION } MediumKind;
enum { MEDIUM_LOOPS = 1, MEDIUM_IS_MUTED = 2 };

/* What comes before the plan in the file. Each of its lines starts with "%" there. */
#define PLAN_MARK "\n%placard-plan\n"
/* LibreOffice keeps only links to the web as they are. So a deck's own are this, and then their address,
 * encoded as pairs of hexadecimal digits. */
#define PLAN_LINK_PREFIX "https://deck.invalid/"
