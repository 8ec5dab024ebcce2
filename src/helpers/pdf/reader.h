/* Drawing and words, through poppler's C++ interface: only that one draws as pdftoppm does, with letters
 * between pixels. One file is open at a time. */
#pragma once

#include "base/transition.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { POPPLER_OPENED, POPPLER_REFUSED, POPPLER_LOCKED } PopplerOpening;

/* Upright, in points. */
typedef struct {
    double width, height;
    bool is_turned;
    double seconds; /* that it says it stays; or 0 */
    Transition transition;
} PageShape;

typedef struct {
    int x, y, width, height;
} PageSlice;

/* `bytes` must stay until it is closed. */
PopplerOpening reader_open(const char *bytes, int size);
void reader_close(void);

int reader_page_count(void);
bool reader_has_outline(void);
/* Zero for a page that is missing. */
PageShape reader_page_shape(int page);
/* These two hold until the next call of either. */
const char *reader_title(void);
const char *reader_words(int page);
/* `scale` is in pixels for each point. */
bool reader_draw(int page, double scale, PageSlice slice, uint32_t *pixels);

#ifdef __cplusplus
}
#endif
