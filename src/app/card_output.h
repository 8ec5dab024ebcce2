/* --card-output: a card's network set-up, as a file for each value, which the image's scripts need not parse.
 */
#pragma once

#include "kiosk/show/card.h"

/* An empty value has no file. */
int run_card_output(const Card *card, const Settings *settings);
