/* Writes a deck's plan, as media/pictures/plan_protocol.h describes it. */
#pragma once

#include "helpers/office/deck/deck.h"

/* Of a deck without slides, only its losses. */
GString *plan_write(const Deck *deck);
