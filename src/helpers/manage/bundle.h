/* The published content as the zip that other screens take for `home`. Its address has a secret in it. */
#pragma once

#include "helpers/manage/call.h"

/* Its path, as a JSON string. */
void bundle_write_address(Writer *out);
void bundle_get(Call *call);
/* The old address then no longer works. */
void bundle_change_address(Call *call);
