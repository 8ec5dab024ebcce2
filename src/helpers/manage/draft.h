/* The routes of /files/ and /zips/. */
#pragma once

#include "helpers/manage/call.h"

void draft_list(Call *call);
void draft_get(Call *call);
void draft_put(Call *call);
void draft_delete(Call *call);
/* What the uploaded zip holds comes into the draft, all or nothing. */
void draft_unpack(Call *call);
