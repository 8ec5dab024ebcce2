/* What this machine is called on its network. */
#pragma once

#include "base/writer.h"

enum { NAME_BYTES = 64 };

void machine_write_name(Writer *out);
/* Its IPv4 addresses or, without any, its global IPv6 ones, with commas. Nothing while it has none. */
void machine_write_addresses(Writer *out);
