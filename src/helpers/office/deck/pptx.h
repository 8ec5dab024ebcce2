/* PowerPoint's files (ECMA-376, part 1, section 19). */
#pragma once

#include "helpers/office/deck/deck.h"

/* False if it is none. */
bool pptx_read(Deck *deck);

/* For those who read or write a part of one. */
#define PPTX_SHAPES "sp pic grpSp cxnSp graphicFrame"
Slice pptx_main_part(const Deck *deck);
const Element *pptx_relationships(const Deck *deck, Slice part);
/* The member of the zip that the relationship with this id leads to, or its address outside; or nothing. */
Slice pptx_follow(const Element *relationships, Slice part, Slice id);
Slice pptx_shape_id(const Element *shape);
