/* What a stick is called. */
#pragma once

#include "base/slice.h"

/* Whether a mount's folder has a name that nobody chose, such as "sda1", "1C2E-77F0" or "NO NAME". */
bool volume_is_unnamed(Slice folder_name);

/* The label of the device that is called as the folder is. Empty if it has none that somebody chose. */
enum { VOLUME_LABEL_BYTES = 256 };
Slice volume_label(Slice folder_name, char buffer[VOLUME_LABEL_BYTES]);
