/* Most new values, as a clock's, change nothing but a few words between two tags. */
#pragma once

#include "document/page/edits.h"

/* For a page whose own nodes came from the markup `before`: a short cut that parses nothing, if only a few
 * runs of text differ in `after`. Otherwise it returns false, and edits nothing. */
bool diff_text(Edits *edits, Slice before, Slice after);
