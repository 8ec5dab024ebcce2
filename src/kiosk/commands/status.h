/* What a screen says of itself. docs/fleet.md lists the keys. */
#pragma once

#include "kiosk/show/kiosk.h"

void status_write(const Kiosk *kiosk, Writer *out);
/* Changes with all of that but the measurements, such as memory and age. It asks no disk. */
uint64_t status_fingerprint(const Kiosk *kiosk);
