/* Where a deck's buttons lead, as addresses that LibreOffice carries into the PDF. Each gives NULL for a
 * button that leads nowhere. */
#pragma once

#include "helpers/office/deck/deck.h"

typedef enum { JUMP_NEXT, JUMP_PREVIOUS, JUMP_FIRST, JUMP_LAST, JUMP_BACK, JUMP_END } Jump;

const char *link_to_slide(const Slide *slide);
/* `from` is NULL for a button that many slides share. `jump` may be -1. */
const char *link_of_jump(const Deck *deck, const Slide *from, int jump);
/* `page` may be 0. */
const char *link_to_file(Slice address, int page);
/* Of the shape with that id, if it is a trigger. `slide` may be NULL. */
const char *link_of_trigger(const Slide *slide, const Step *step, Slice id);

/* A file that was linked by its whole path on the author's computer is looked for beside the deck. */
Slice link_within_set(Slice address);
