/* A page in the order in which it is read aloud. Each stop is one thing to say: a link, a control, a heading,
 * a picture, or the text between those. */
#pragma once

#include "document/access/names.h"

typedef struct {
    BoxId box;
    BoxId last_text; /* of a stop that is text; else 0 */
    LinkId link;     /* if it can have the focus */
    NodeId node;
} Stop;

/* Returns how many of the `most` it has filled in. */
size_t stops_find(const Layout *layout, Stop *stops, size_t most);
/* A page of a PDF, or a zone: the words are its own document's. */
bool stop_is_document(const Layout *layout, const Stop *stop);
