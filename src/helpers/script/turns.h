/* Placard's turns, as JavaScript reads them. */
#pragma once

#include "helpers/script/host.h"

/* Sleeps until there is one. It is an array of {kind, numbers, texts, bytes}, without the document's nodes,
 * which go straight into the tree. */
JSValue turns_await(void);
