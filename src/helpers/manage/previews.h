/* What Placard itself says of the draft, and draws of it. One runs at a time, in the background of the
 * screen. */
#pragma once

#include "helpers/manage/call.h"

/* Without a name, these three are of the whole draft. */
void previews_check(Call *call);
void previews_draw(Call *call);
void previews_dump_set(Call *call);
