/* What the settings ask of the display. */
#pragma once

#include "base/geometry.h"
#include "base/limits.h"

enum { DISPLAY_FAULT_BYTES = 240, CONNECTOR_NAME_BYTES = 32 };

typedef struct {
    Size size;   /* zero for the display's own choice */
    int refresh; /* in hertz; 0 for any */
} DisplayMode;

typedef struct {
    int amount;
    bool is_share; /* in per cent of each side, and not in pixels */
} Overscan;

typedef struct {
    char output[LIMIT_URL_BYTES / 2]; /* "auto", "sdl", "kms[:DEVICE]" or "fbdev[:DEVICE]" */
    DisplayMode mode;
    char connector[CONNECTOR_NAME_BYTES]; /* empty for any */
    Overscan overscan;
    bool uses_cec;
    bool is_awaited; /* a driver may yet load, so to find none is no failure */
} DisplayOptions;
