/* Takes what a server sends into memory, or onto the disk, within the limits. */
#pragma once

#include "net/web_transfer.h"

/* This sees the body after it has been unpacked, so the limit holds for that. Other bodies are not worth
 * waiting for. */
size_t web_body_receive(const char *bytes, size_t one, size_t count, void *context);
