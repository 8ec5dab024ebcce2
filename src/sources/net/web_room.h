/* Keeps the cache within `cache-size`, and within what its disk can spare. Only the fetching thread calls
 * these, without the lock. */
#pragma once

#include "sources/net/web_state.h"

/* Removes old copies until so many more bytes can be written. False if they cannot, without taking the copies
 * that are in use. */
bool web_room_make(Web *web, uint64_t bytes);
void web_room_trim(Web *web);
