/* Takes what a server sends into memory, or onto the disk, within the limits. */
#pragma once

#include "sources/net/web_transfer.h"

/* libcurl's callback. The limits hold for the body once it is unpacked. That of an error is not waited for.
 */
size_t web_body_receive(const char *bytes, size_t one, size_t count, void *context);
