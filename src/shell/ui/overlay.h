/* One of Placard's own documents, over the page: a template in assets/ui/, and the values that fill it. */
#pragma once

#include "shell/compositor/stage.h"
#include "sources/data/datum.h"

/* Its owner sets the first three, and leaves the rest zero. It must not move. */
typedef struct {
    Stage *stage;
    const char *name; /* of its file, without the ending */
    Level level;
    Source template;
    View view;
    LinkId ring;   /* the link that keys have come to; or 0 */
    uint64_t look; /* of the markup that it has */
} Overlay;

/* The values for one filling. */
typedef struct {
    Ledger ledger;
    Arena memory;
    Datum *root;
} Values;

void values_begin(Values *values);
static inline void values_add_text(Values *values, Datum *parent, const char *key, Slice text) {
    datum_add_text(&values->memory, parent, slice_of(key), text);
}
static inline void values_add_number(Values *values, Datum *parent, const char *key, int number) {
    datum_add_number(&values->memory, parent, slice_of(key), number);
}

/* Fills it for that place on the upright screen, and frees the values. What stays the same is not repainted.
 */
void overlay_show(Overlay *overlay, Rect place, Values *values);
void overlay_hide(Overlay *overlay);

static inline bool overlay_is_shown(const Overlay *overlay) {
    return overlay->view.page;
}
/* Of the element with that id, and what sticks out of it. */
Rect overlay_measure(const Overlay *overlay, const char *id);
/* What follows the "#" in a link's address; empty for 0. */
Slice overlay_action(const Overlay *overlay, LinkId link);

/* The link keeps the ring when the overlay is filled again. */
void overlay_ring(Overlay *overlay, LinkId link);
/* The link that an arrow key leads to from the ring, round and round. Up and down go by rows if there are
 * several, and give 0 past the first and the last. */
LinkId overlay_link_beside(const Overlay *overlay, Key key);
