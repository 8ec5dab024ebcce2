/* OpenDocument presentations, as LibreOffice Impress saves them. */
#pragma once

#include "helpers/office/deck/deck.h"

/* False if it is none. */
bool odp_read(Deck *deck);

/* For whoever writes it again. */
const Element *odp_page_style(const Element *page);
/* A frame that has no id is known by its place in the text. */
Slice odp_shape_id(const Element *shape);
/* Of a file outside the zip. */
Slice odp_outer_address(Slice address);
