/* The sheets and pictures that came along in multipart documents: the page's own, and those in its frames.
 * What the parts say of their own addresses serves only to find them, and gives the page no right to those
 * places. Each has a name that stands where a file's path would. */
#pragma once

#include "base/map.h"
#include "document/formats/format.h"

typedef struct {
    Slice path; /* of the document */
    Pool parts;
    uint32_t main_part;
    Map ids;
} Bundle;

typedef struct {
    Bundle bundles[1 + LIMIT_FRAMES];
    size_t count;
} Parts;

/* Does nothing for a document without parts. */
void parts_add(Parts *parts, const Markup *markup, Arena *memory);

/* NULL unless `name` is a part's. */
const MimePart *parts_named(const Parts *parts, Slice name);
/* The path of the document that holds the part `name`; for any other name, that name. */
Slice parts_document_of(const Parts *parts, Slice name);

/* These give a part's name as the location's path. `base` is a document's path or a part's name. A loose
 * sheet is one that no other part mentions. */
bool parts_find(const Parts *parts, Slice base, Slice url, Location *location);
bool parts_next_loose_sheet(const Parts *parts, Slice base, uint32_t *index, Location *location);
