/* Changes a PowerPoint file into one that has a slide for each step, and whose buttons are plain links. */
#pragma once

#include "helpers/office/deck/deck.h"

void pptx_write(Deck *deck);
