/* Changes an OpenDocument presentation into one that has a page for each step, and whose buttons are plain
 * links. */
#pragma once

#include "helpers/office/deck/deck.h"

void odp_write(Deck *deck);
