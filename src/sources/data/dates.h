/* Dates as feeds write them: by RFC 822 or ISO 8601, or nearly. One with a word that is not understood is
 * refused, since a wrong date is worse than none. */
#pragma once

#include "base/slice.h"

/* Without a zone it is the screen's own time. */
bool date_parse(Slice text, int64_t *moment);
/* "CEST", "+02:00" or "GMT+2", in seconds east. */
bool date_parse_zone(Slice text, int *offset);
