/* A schedule in the screen's language, as "Di, Do 9-12 Uhr". ICU knows the days and months, and the catalogue
 * the words between them. */
#pragma once

#include "base/writer.h"

void schedule_use_language(Slice language);
/* False if no word of it has been changed. */
bool schedule_write_in_english(Slice text, Writer *out);
