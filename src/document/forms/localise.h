/* What a control shows by itself, in the visitor's language: dates, times, and the words of a bare button. */
#pragma once

#include "base/writer.h"

/* `text` is a date's or a time's value, or what controls.css gives a control that has none. */
void localise_control(Slice text, Writer *out);
/* The language's order of "y", "m" and "d". */
const char *localise_date_order(void);
